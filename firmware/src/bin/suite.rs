//! Every `no_std` crate on bare metal, with a heap.
#![no_std]
#![no_main]

// The allocator locks by masking interrupts, which this crate provides.
use cortex_m as _;
use dspkit_firmware::{board, suite};
use embedded_alloc::LlffHeap;

/// The board's 16 MB of external RAM.
const HEAP: (usize, usize) = (0x2100_0000, 16 << 20);

#[global_allocator]
static ALLOCATOR: LlffHeap = LlffHeap::empty();

#[cortex_m_rt::entry]
fn main() -> ! {
    // SAFETY: this runs once, before any allocation, and the linker places nothing in that RAM.
    unsafe { ALLOCATOR.init(HEAP.0, HEAP.1) };
    suite::play(board::dac()).expect("the settings are in range");
    board::power_off()
}
