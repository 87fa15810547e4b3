//! `dspkit match`.
