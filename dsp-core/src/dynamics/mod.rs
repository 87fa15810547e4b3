//! Compression and limiting.
