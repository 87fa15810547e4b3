//! The emulated board. Semihosting stands in for a DAC.

use crate::Block;
use core::fmt::{Arguments, Write};
use core::panic::PanicInfo;
use cortex_m_semihosting::{debug, hio};

/// Returns a sink that writes blocks to the host's standard output, as little-endian floats.
pub fn dac() -> impl FnMut(&Block) {
    let mut host = hio::hstdout().expect("semihosting is on");
    move |block| {
        host.write_all(block.map(f32::to_le_bytes).as_flattened()).expect("the host is reading");
    }
}

/// Gives the board's 16 MB of external RAM to the allocator. Call it first.
#[cfg(feature = "suite")]
pub fn start_heap() {
    #[global_allocator]
    static ALLOCATOR: embedded_alloc::LlffHeap = embedded_alloc::LlffHeap::empty();
    // SAFETY: the linker places nothing in that RAM, and a second call panics.
    unsafe { ALLOCATOR.init(0x2100_0000, 16 << 20) };
}

/// Counts the instructions of `work`, up to 600 million, under QEMU's `-icount shift=0`.
#[cfg(feature = "suite")]
pub fn instructions(work: impl FnOnce()) -> u32 {
    use cortex_m::peripheral::{SYST, syst::SystClkSource};
    /// An instruction then takes 1 ns, and the timer runs at 25 MHz.
    const PER_TICK: u32 = 40;
    const TOP: u32 = 0x00ff_ffff;
    // SAFETY: nothing else uses the timer.
    let mut timer = unsafe { cortex_m::Peripherals::steal() }.SYST;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(TOP);
    timer.enable_counter();
    let start = SYST::get_current();
    work();
    (start.wrapping_sub(SYST::get_current()) & TOP) * PER_TICK
}

/// Reports how deep the stack went, and stops the emulator.
pub fn power_off() -> ! {
    exit(debug::EXIT_SUCCESS, format_args!("stack: {} bytes", stack_bytes()))
}

/// The start-up code paints the stack, so the lowest word without paint is its deepest.
fn stack_bytes() -> usize {
    unsafe extern "C" {
        static _stack_end: u32;
        static _stack_start: u32;
    }
    let (bottom, top) = ((&raw const _stack_end).addr(), (&raw const _stack_start).addr());
    // SAFETY: the linker puts aligned, readable RAM between the two symbols.
    let word = |at| unsafe { core::ptr::with_exposed_provenance::<u32>(at).read_volatile() };
    let deepest = (bottom..top).step_by(4).find(|&at| word(at) != cortex_m_rt::STACK_PAINT_VALUE);
    top - deepest.unwrap_or(top)
}

fn exit(status: debug::ExitStatus, message: Arguments) -> ! {
    if let Ok(mut host) = hio::hstderr() {
        writeln!(host, "{message}").ok();
    }
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    exit(debug::EXIT_FAILURE, format_args!("{info}"))
}
