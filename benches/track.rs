//! The track benchmarks.

fn main() {}
