//! Every `no_std` crate on bare metal, with a heap.
#![no_std]
#![no_main]

use dspkit_firmware::{board, suite};

#[cortex_m_rt::entry]
fn main() -> ! {
    board::start_heap();
    suite::play(board::dac()).expect("the settings are in range");
    board::power_off()
}
