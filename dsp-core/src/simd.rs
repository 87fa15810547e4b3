//! Runs a kernel on the widest vector instructions that the CPU has.
//!
//! With `std` the choice is made at run time; without, it is what the build's target guarantees.
//! No kernel uses fused multiply-add or sums across lanes in an order of the CPU's choosing, so
//! every level gives the same bits.

use fearless_simd::Level;

/// Compiles `kernel` once for each instruction set, and calls the best.
///
/// The compiler vectorises plain loops in it, those over [`math`](crate::math) too. Mark the
/// closure and all that it calls `#[inline(always)]`: what is not inlined runs at the baseline.
///
/// ```
/// use dsp_core::{math, simd};
///
/// let mut block = [0.5; 64];
/// simd::vectorize(
///     #[inline(always)]
///     || block.iter_mut().for_each(|x| *x = math::tanh(4.0 * *x)),
/// );
/// assert!((block[0] - 0.964).abs() < 1e-3);
/// ```
#[inline(always)]
pub fn vectorize<R>(kernel: impl FnOnce() -> R) -> R {
    fearless_simd::dispatch!(level(), _ => kernel())
}

/// The name of the instruction set in use, such as "AVX2".
pub fn name() -> &'static str {
    match level() {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => "AVX-512",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(_) => "AVX2",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Sse4_2(_) => "SSE4.2",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Sse2(_) => "SSE2",
        #[cfg(target_arch = "aarch64")]
        Level::Neon(_) => "NEON",
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        Level::WasmSimd128(_) => "SIMD128",
        _ => "scalar",
    }
}

/// The level for `fearless_simd::dispatch!`, in dspkit's kernels with explicit lanes.
#[doc(hidden)]
#[inline(always)]
pub fn level() -> Level {
    #[cfg(feature = "testing")]
    if let Some(level) = crate::testing::forced_level() {
        return level;
    }
    Level::try_detect().unwrap_or(Level::baseline())
}
