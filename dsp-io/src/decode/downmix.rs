//! Folds any number of channels into two or one, after ITU-R BS.775.

use super::stream::Layout;
use dsp_core::stereo::SpeakerMask;
use std::f32::consts::FRAC_1_SQRT_2;

/// Back, front of centre, side, top front and top back.
const OTHER_LEFT: SpeakerMask = SpeakerMask(0x10 | 0x40 | 0x200 | 0x1000 | 0x8000);
const OTHER_RIGHT: SpeakerMask = SpeakerMask(0x20 | 0x80 | 0x400 | 0x4000 | 0x2_0000);

/// For each of `outputs` (1 or 2) channels, the gain of each input channel.
pub(super) fn gains(layout: Layout, outputs: usize) -> Vec<Vec<f32>> {
    let pairs = stereo_gains(layout);
    let row = |gain: fn(&[f32; 2]) -> f32| pairs.iter().map(gain).collect();
    match outputs {
        1 => vec![row(|[left, right]| 0.5 * (left + right))],
        _ => vec![row(|pair| pair[0]), row(|pair| pair[1])],
    }
}

/// Lengthens `folded` by the sum of `channels` under a row of [`gains`].
pub(super) fn append(folded: &mut Vec<f32>, channels: &[Vec<f32>], gains: &[f32]) {
    let start = folded.len();
    folded.resize(start + channels[0].len(), 0.0);
    for (channel, &gain) in channels.iter().zip(gains).filter(|(_, gain)| **gain != 0.0) {
        dsp_core::block::add_scaled(&mut folded[start..], channel, gain);
    }
}

fn stereo_gains(layout: Layout) -> Vec<[f32; 2]> {
    let speakers = match layout.channels {
        1 => return vec![[1.0; 2]],
        2 => SpeakerMask::usual(2),
        // Tracks rather than loudspeakers: take them for stereo pairs, and average those.
        channels if layout.speakers() == SpeakerMask::default() => {
            let gain = 1.0 / channels.div_ceil(2) as f32;
            return [[gain, 0.0], [0.0, gain]].into_iter().cycle().take(channels).collect();
        }
        _ => layout.speakers(),
    };
    let place = |speaker| match speaker {
        SpeakerMask::FRONT_LEFT => [1.0, 0.0],
        SpeakerMask::FRONT_RIGHT => [0.0, 1.0],
        SpeakerMask::LFE => [0.0; 2],
        _ if speaker.has_any(OTHER_LEFT) => [FRAC_1_SQRT_2, 0.0],
        _ if speaker.has_any(OTHER_RIGHT) => [0.0, FRAC_1_SQRT_2],
        _ => [FRAC_1_SQRT_2; 2],
    };
    speakers.iter().map(place).collect()
}
