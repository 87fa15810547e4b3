//! The hearing benchmarks.

fn main() {}
