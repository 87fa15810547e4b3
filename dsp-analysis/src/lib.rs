//! Streaming meters, and an analyser of tempo, key, chords and structure.
