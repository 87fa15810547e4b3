//! What a sampler plays until it is given a file: a second of middle C, whose formant rises.

use super::SampleZone;
use dsp_core::clip::Clip;

const PERIOD: usize = 32;
const FRAMES: usize = 256 * PERIOD;
const RATE_HZ: u32 = 8_372;
const HARMONICS: usize = 12;

/// The compiler works it out, so it needs no heap.
static SAMPLES: [f32; FRAMES] = {
    // Twice the cosine of one step, by which each point of a sine follows from the last two.
    const TWICE_COSINE: f32 = 1.961_570_6;
    let (mut sine, mut samples) = ([0.0; PERIOD], [0.0; FRAMES]);
    sine[1] = 0.195_090_32;
    let mut n = 2;
    while n < PERIOD {
        sine[n] = TWICE_COSINE * sine[n - 1] - sine[n - 2];
        n += 1;
    }
    n = 0;
    while n < FRAMES {
        let time = n as f32 / FRAMES as f32;
        let (level, mut k) = (0.133 * (1.0 - time) * time / (time + 0.004), 1);
        while k <= HARMONICS {
            let distance = k as f32 - 2.0 - 8.0 * time;
            let weight = 1.0 / (k * k) as f32 + 0.7 / (1.0 + distance * distance);
            samples[n] += level * weight * sine[k * n % PERIOD];
            k += 1;
        }
        n += 1;
    }
    samples
};

pub(crate) fn vowel() -> [SampleZone; 1] {
    [SampleZone::new(&Clip::borrowed(RATE_HZ, &SAMPLES, None).expect("it has frames and a rate"))]
}
