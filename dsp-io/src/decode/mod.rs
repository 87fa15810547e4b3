//! Streamed decoding of audio files.
