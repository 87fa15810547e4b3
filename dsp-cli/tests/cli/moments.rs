//! `dspkit moments`.
