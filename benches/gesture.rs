//! The gesture benchmarks.

fn main() {}
