//! The analyser on synthetic music, whose score is the truth.

mod blocks;
mod harmony;
mod music;
mod nothing;
mod rhythm;
mod sameness;
mod structure;
