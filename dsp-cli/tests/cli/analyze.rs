//! `dspkit analyze`.
