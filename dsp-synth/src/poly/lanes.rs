//! The steps between the banks of a polyphonic voice, on frames of one sample a voice.

use dsp_core::simd::fearless_simd::{f32x16, prelude::*};
use dsp_core::simd::{self, BANK_VOICES};
use dsp_core::{block::CHUNK, math};

pub(super) type Frame = [f32; BANK_VOICES];

/// Turns levels of the filter envelope into cutoffs, in place. There is at least one frame.
pub(super) fn to_cutoffs_hz(
    frames: &mut [Frame],
    base_hz: &[f32],
    depth_octaves: &[f32],
    is_gliding: bool,
    tracking: Frame,
) {
    simd::vectorize(
        #[inline(always)]
        || {
            let is_steady = !is_gliding && simd::frames_are_equal(frames);
            let (moving, rest) = frames.split_at_mut(if is_steady { 1 } else { frames.len() });
            for ((frame, &base_hz), &depth) in moving.iter_mut().zip(base_hz).zip(depth_octaves) {
                for (level, tracking) in frame.iter_mut().zip(tracking) {
                    *level = base_hz * tracking * math::exp2(depth * *level);
                }
                simd::keep_frames_apart(frame);
            }
            rest.fill(moving[0]);
        },
    );
}

/// Sums at most a chunk of the voices, each times its level and its gain in each channel.
///
/// The lanes are folded in halves, an order that is the same on every CPU.
pub(super) fn mix_down(
    voices: &[Frame],
    levels: &[Frame],
    gains: [Frame; 2],
    left: &mut [f32],
    right: &mut [f32],
) {
    dsp_core::dispatch!(simd => {
        let gains = gains.map(|gains| f32x16::load_array(simd, gains));
        let mut quarters = [[[0.0; 4]; CHUNK]; 2];
        for (i, (frame, levels)) in (0..CHUNK).zip(voices.iter().zip(levels)) {
            let heard = f32x16::load_array_ref(simd, frame) * f32x16::load_array_ref(simd, levels);
            for (quarters, gains) in quarters.iter_mut().zip(gains) {
                let (low, high) = (heard * gains).split();
                let (low, high) = (low + high).split();
                (low + high).store_array(&mut quarters[i]);
            }
        }
        // The last folds go faster across the frames.
        for (out, quarters) in [&mut *left, &mut *right].into_iter().zip(&quarters) {
            for (out, [a, b, c, d]) in out.iter_mut().zip(quarters) {
                *out = (a + c) + (b + d);
            }
        }
    });
}
