//! The synth benchmarks.

fn main() {}
