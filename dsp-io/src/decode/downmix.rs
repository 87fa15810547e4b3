//! Folds any number of channels into two or one, after ITU-R BS.775.

use super::decoder::Layout;
use std::f32::consts::FRAC_1_SQRT_2;

const FRONT_LEFT: u64 = 0x1;
const FRONT_RIGHT: u64 = 0x2;
const LOW_FREQUENCY: u64 = 0x8;
/// Back, front of centre, side, top front and top back.
const OTHER_LEFT: u64 = 0x10 | 0x40 | 0x200 | 0x1000 | 0x8000;
const OTHER_RIGHT: u64 = 0x20 | 0x80 | 0x400 | 0x4000 | 0x2_0000;
/// What FLAC and most players assume for 3 to 8 channels.
const USUAL_SPEAKERS: [u64; 6] = [0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];

/// For each of `outputs` (1 or 2) channels, the gain of each input channel.
pub(super) fn gains(layout: Layout, outputs: usize) -> Vec<Vec<f32>> {
    let pairs = stereo_gains(layout);
    let row = |gain: fn(&[f32; 2]) -> f32| pairs.iter().map(gain).collect();
    match outputs {
        1 => vec![row(|[left, right]| 0.5 * (left + right))],
        _ => vec![row(|pair| pair[0]), row(|pair| pair[1])],
    }
}

fn stereo_gains(Layout { channels, speakers, .. }: Layout) -> Vec<[f32; 2]> {
    let speakers = match channels {
        1 => return vec![[1.0; 2]],
        2 => FRONT_LEFT | FRONT_RIGHT,
        _ if speakers.count_ones() as usize == channels => speakers,
        3..=8 => USUAL_SPEAKERS[channels - 3],
        // Tracks rather than loudspeakers: take them for stereo pairs, and average those.
        _ => {
            let gain = 1.0 / channels.div_ceil(2) as f32;
            return [[gain, 0.0], [0.0, gain]].into_iter().cycle().take(channels).collect();
        }
    };
    let present = (0..u64::BITS).map(|bit| 1 << bit).filter(|speaker| speakers & speaker != 0);
    let place = |speaker| match speaker {
        FRONT_LEFT => [1.0, 0.0],
        FRONT_RIGHT => [0.0, 1.0],
        LOW_FREQUENCY => [0.0; 2],
        _ if speaker & OTHER_LEFT != 0 => [FRAC_1_SQRT_2, 0.0],
        _ if speaker & OTHER_RIGHT != 0 => [0.0, FRAC_1_SQRT_2],
        _ => [FRAC_1_SQRT_2; 2],
    };
    present.map(place).collect()
}
