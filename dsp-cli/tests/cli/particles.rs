//! `dspkit particles`.
