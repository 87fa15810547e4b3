//! `dspkit gesture`.
