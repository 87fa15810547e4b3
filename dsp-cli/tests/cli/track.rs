//! `dspkit track`.
