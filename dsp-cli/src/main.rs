//! The `dspkit` command.

fn main() {}
