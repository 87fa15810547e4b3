//! Clipping and bit crushing.
