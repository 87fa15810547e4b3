//! Instruments, generators and the eight-slot rack.
#![no_std]

pub mod instrument;
pub mod poly;
