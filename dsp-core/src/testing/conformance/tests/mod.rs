//! Tests of the test: processors with one fault each, and the same without it.

mod effects;
mod sources;
