//! `dspkit rack`.
