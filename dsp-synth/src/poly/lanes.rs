//! The steps between the banks of a polyphonic voice, on frames of one sample a voice.

use dsp_core::math;
use dsp_core::simd::{self, BANK_VOICES};

pub(super) type Frame = [f32; BANK_VOICES];

/// Turns levels of the filter envelope into cutoffs, in place.
pub(super) fn to_cutoffs_hz(
    frames: &mut [Frame],
    base_hz: &[f32],
    depth_octaves: &[f32],
    tracking: Frame,
) {
    simd::vectorize(
        #[inline(always)]
        || {
            for ((frame, &base_hz), &depth) in frames.iter_mut().zip(base_hz).zip(depth_octaves) {
                for (level, tracking) in frame.iter_mut().zip(tracking) {
                    *level = base_hz * tracking * math::exp2(depth * *level);
                }
                simd::keep_frames_apart(frame);
            }
        },
    );
}

/// Sums the voices, each times its level and its gain in each channel.
pub(super) fn mix_down(
    voices: &mut [Frame],
    levels: &[Frame],
    gains: [Frame; 2],
    left: &mut [f32],
    right: &mut [f32],
) {
    simd::vectorize(
        #[inline(always)]
        || {
            for (((frame, levels), left), right) in
                voices.iter_mut().zip(levels).zip(left).zip(right)
            {
                let heard: Frame = core::array::from_fn(|v| frame[v] * levels[v]);
                *left = sum(core::array::from_fn(|v| heard[v] * gains[0][v]));
                *right = sum(core::array::from_fn(|v| heard[v] * gains[1][v]));
                simd::keep_frames_apart(frame);
            }
        },
    );
}

/// Folds the lanes in halves, an order that is the same on every CPU.
#[inline(always)]
fn sum(lanes: Frame) -> f32 {
    let half: [f32; 8] = core::array::from_fn(|v| lanes[v] + lanes[v + 8]);
    let quarter: [f32; 4] = core::array::from_fn(|v| half[v] + half[v + 4]);
    (quarter[0] + quarter[2]) + (quarter[1] + quarter[3])
}
