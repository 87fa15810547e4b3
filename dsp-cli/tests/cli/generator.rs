//! `dspkit generator`.
