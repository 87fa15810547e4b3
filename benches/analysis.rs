//! The analysis benchmarks.

fn main() {}
