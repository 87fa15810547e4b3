//! Sound gestures that follow tension and entropy, and timelines of them.
#![no_std]
