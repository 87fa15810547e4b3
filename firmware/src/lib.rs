//! What the board and the desktop both render, so that their samples can be compared.
#![no_std]

#[cfg(feature = "suite")]
extern crate alloc;

pub mod acid;
#[cfg(target_os = "none")]
pub mod board;
#[cfg(feature = "suite")]
pub mod suite;

/// The frames in a block, as a DMA half-buffer might hold.
pub const BLOCK: usize = 48;

/// One channel's samples.
pub type Block = [f32; BLOCK];
