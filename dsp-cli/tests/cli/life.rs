//! `dspkit life`.
