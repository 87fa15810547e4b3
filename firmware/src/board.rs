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
