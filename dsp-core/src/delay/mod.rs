//! Delay lines and echoes.
