//! Brings a gesture to its level, and its ends to zero.
//!
//! Finishing is one gain for the whole gesture, so it adds no distortion. Audio here is the left
//! channel and then the right, in one buffer.

use alloc::vec::Vec;
use dsp_core::{SampleRate, block, math, simd, units};

const FADE_IN_S: f32 = 0.001;
const FADE_OUT_S: f32 = 0.01;
/// Keeps the rounding and dither of a 16-bit file under the limit too.
const HEADROOM: f32 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Levels {
    pub(crate) peak_limit: f32,
    pub(crate) rms_db: f32,
}

/// The RMS and the peak of both channels together.
fn measure(audio: &[f32]) -> (f32, f32) {
    const LANES: usize = 16;
    const PIECE: usize = 256 * LANES;
    let (mut energy, mut peak) = (0.0, 0.0_f32);
    simd::vectorize(
        #[inline(always)]
        || {
            for piece in audio.chunks(PIECE) {
                // Fixed lanes sum in the same order on every machine.
                let (mut sums, (rows, rest)) = ([0.0; LANES], piece.as_chunks::<LANES>());
                for row in rows {
                    sums.iter_mut().zip(row).for_each(|(sum, x)| *sum += x * x);
                }
                sums.iter_mut().zip(rest).for_each(|(sum, x)| *sum += x * x);
                energy += f64::from(sums.iter().sum::<f32>());
                peak = peak.max(block::peak(piece));
            }
        },
    );
    (libm::sqrt(energy / audio.len() as f64) as f32, peak)
}

/// Adds `over` to `under`, with an RMS that is `level_db` above that of `under`.
pub(crate) fn layer(mut under: Vec<f32>, over: &[f32], level_db: f32) -> Vec<f32> {
    let ratio = math::sanitize(measure(&under).0 / measure(over).0);
    let gain = if ratio > 0.0 { ratio * units::db_to_gain(level_db) } else { 1.0 };
    block::add_scaled(&mut under, over, gain);
    under
}

/// Fades both ends, and scales to the RMS target or, if that would pass it, to the peak limit.
pub(crate) fn finish(rate: SampleRate, audio: &mut [f32], levels: Levels) {
    fn fade<'a>(from_edge: impl Iterator<Item = &'a mut f32>, frames: u64) {
        for (frame, x) in (0..frames).zip(from_edge) {
            *x *= math::smoothstep(frame as f32 / frames as f32);
        }
    }
    let (left, right) = audio.split_at_mut(audio.len() / 2);
    for channel in [left, right] {
        fade(channel.iter_mut(), rate.frames(FADE_IN_S));
        fade(channel.iter_mut().rev(), rate.frames(FADE_OUT_S));
    }
    let (rms, peak) = measure(audio);
    let gain = (units::db_to_gain(levels.rms_db) / rms).min((levels.peak_limit - HEADROOM) / peak);
    simd::vectorize(
        #[inline(always)]
        || audio.iter_mut().for_each(|x| *x = math::sanitize(*x * gain)),
    );
}
