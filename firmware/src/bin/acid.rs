//! A 303 on bare metal. It has no allocator, so it would not link if anything used the heap.
#![no_std]
#![no_main]

use dspkit_firmware::{acid, board};

#[cortex_m_rt::entry]
fn main() -> ! {
    acid::play(board::dac()).expect("the settings are in range");
    board::power_off()
}
