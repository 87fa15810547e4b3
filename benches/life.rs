//! The life benchmarks.

fn main() {}
