//! `dspkit consonance`.
