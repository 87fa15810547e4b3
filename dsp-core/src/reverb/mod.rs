//! Reverberation.
