//! Sounds the curves of a gesture.
//!
//! ```text
//! voices ─┬─ mid ── filter ─┬─ envelope ─ left and right
//! noise ──┴─ side ─ filter ─┘  and width
//! ```
//!
//! The curves are read once a step, and joined by straight lines.

use crate::Curves;
use crate::curve::{Curve, FilterCurves, NoiseType, Voice};
use alloc::{vec, vec::Vec};
use core::{f32::consts::FRAC_1_SQRT_2, ops::RangeInclusive};
use dsp_core::block::CHUNK;
use dsp_core::oscillator::{Noise, Oscillator};
use dsp_core::{filter::Svf, math, prelude::*, simd};

const STEPS_PER_S: u32 = 750;
/// The filter glides to each Q and type over 10 ms, so these need setting less often.
const STEPS_PER_SHAPE: usize = 6;
/// Voices fade out between these shares of the sample rate.
const FADE_OUT: [f32; 2] = [0.45, 0.49];

type Block = [f32; CHUNK];

/// A straight line through one step.
#[derive(Clone, Copy)]
struct Ramp {
    from: f32,
    to: f32,
}

impl Ramp {
    fn at_rest(value: f32) -> Self {
        Self { from: value, to: value }
    }

    /// Goes on from where the last step ended.
    fn aim(&mut self, to: f32) -> Self {
        *self = Self { from: self.to, to };
        *self
    }

    #[inline(always)]
    fn at(self, progress: f32) -> f32 {
        math::lerp(self.from, self.to, progress)
    }
}

/// What is known of the step being rendered.
struct Step {
    frames: usize,
    /// When it ends.
    time_s: f32,
    /// For each frame, from 0 up to 1.
    progress: Block,
}

impl Step {
    /// The value of `curve` at the end of the step. NaN is the bottom of the range.
    #[inline(always)]
    fn read(&self, curve: &Curve, range: RangeInclusive<f32>) -> f32 {
        math::clamp(curve.at(self.time_s), *range.start(), *range.end())
    }

    #[inline(always)]
    fn fill(&self, out: &mut Block, ramp: Ramp) {
        for (x, &progress) in out.iter_mut().zip(&self.progress) {
            *x = ramp.at(progress);
        }
    }
}

/// A voice's oscillator, and its place in the stereo field.
struct Singer<'a> {
    voice: &'a Voice,
    oscillator: Oscillator,
    place: f32,
    hz: Ramp,
    gain: Ramp,
}

impl<'a> Singer<'a> {
    fn choir(rate: SampleRate, curves: &'a Curves, start: &Step) -> Vec<Self> {
        let count = curves.voices.len();
        // Neighbours stand on opposite sides, but the first and last do too, as they may end alone.
        let place = |index: usize| match index {
            _ if index + 1 == count && count > 1 => 1.0,
            _ if count == 1 || (count % 2 == 1 && index == count / 2) => 0.0,
            0 => -1.0,
            _ if (index % 2 == 1) == (count % 2 == 0 || index < count / 2) => 0.7,
            _ => -0.7,
        };
        let singer = |(index, voice): (usize, &'a Voice)| {
            // With these phases (Chu, 1972) a unison is exactly as loud as the chord it opens into.
            let phase = (index * (index + count % 2)) as f32 / (2 * count) as f32;
            let oscillator = Oscillator::new(rate, curves.waveform, 0.0).with_phase(phase % 1.0);
            let silent = Ramp::at_rest(0.0);
            let mut singer =
                Self { voice, oscillator, place: place(index), hz: silent, gain: silent };
            singer.aim(start);
            singer
        };
        curves.voices.iter().enumerate().map(singer).collect()
    }

    #[inline(always)]
    fn aim(&mut self, step: &Step) {
        let rate_hz = self.oscillator.sample_rate().hz();
        let hz = step.read(&self.voice.hz, 0.0..=0.5 * rate_hz);
        let fade = math::smoothstep((FADE_OUT[1] - hz / rate_hz) / (FADE_OUT[1] - FADE_OUT[0]));
        self.hz.aim(hz);
        self.gain.aim(fade * step.read(&self.voice.gain, 0.0..=1e3));
    }

    #[inline(always)]
    fn add_to(&mut self, step: &Step, [mid, side]: &mut [Block; 2], [hz, wave]: &mut [Block; 2]) {
        self.aim(step);
        if self.gain.from == 0.0 && self.gain.to == 0.0 {
            return;
        }
        step.fill(hz, self.hz);
        self.oscillator.render_modulated(&mut wave[..step.frames], &hz[..step.frames]);
        for i in 0..CHUNK {
            let x = wave[i] * self.gain.at(step.progress[i]);
            mid[i] += x;
            side[i] += x * self.place;
        }
    }
}

/// The same filter on the mid and the side.
struct Filters<'a> {
    curves: &'a FilterCurves,
    filters: [Svf; 2],
    cutoff_hz: Ramp,
}

impl<'a> Filters<'a> {
    const CUTOFF_HZ: RangeInclusive<f32> = 1.0..=1e5;

    fn new(rate: SampleRate, curves: &'a FilterCurves, start: &Step) -> Self {
        let hz = start.read(&curves.cutoff_hz, Self::CUTOFF_HZ);
        let filter = Svf::new(rate, hz).with_q(curves.q.at(0.0)).with_morph(curves.morph.at(0.0));
        Self { curves, filters: [filter.clone(), filter], cutoff_hz: Ramp::at_rest(hz) }
    }

    fn reshape(&mut self, time_s: f32) {
        let (q, morph) = (self.curves.q.at(time_s), self.curves.morph.at(time_s));
        for filter in &mut self.filters {
            filter.set_q(q);
            filter.set_morph(morph);
        }
    }

    #[inline(always)]
    fn process(&mut self, step: &Step, channels: &mut [Block; 2], hz: &mut Block) {
        step.fill(hz, self.cutoff_hz.aim(step.read(&self.curves.cutoff_hz, Self::CUTOFF_HZ)));
        for (filter, channel) in self.filters.iter_mut().zip(channels) {
            filter.process_modulated(&mut channel[..step.frames], &hz[..step.frames]);
        }
    }
}

/// Noise for the mid and the side, and the gain that brings it level with the voices.
fn noise(rate: SampleRate, colour: NoiseType, frames: usize, seed: Seed) -> ([Vec<f32>; 2], f32) {
    // Pink and brown get the RMS of a sine, and white the density that has it up to 44.1 kHz.
    let (mut noise, gain) = match colour {
        NoiseType::White => (Noise::white(rate, seed), 2.555),
        NoiseType::Pink => (Noise::pink(rate, seed), 5.0),
        NoiseType::Brown => (Noise::brown(rate, seed), 5.0),
    };
    let mut mid = vec![0.0; frames];
    noise.render(&mut mid);
    // Backwards, it has the same spectrum and is uncorrelated, for the price of a copy.
    let side = mid.iter().rev().copied().collect();
    ([mid, side], FRAC_1_SQRT_2 * gain)
}

/// Renders `frames` of left and right.
pub(crate) fn render(
    rate: SampleRate,
    curves: &Curves,
    frames: usize,
    seed: Seed,
) -> [Vec<f32>; 2] {
    let step_frames = ((rate.get() / STEPS_PER_S) as usize).min(CHUNK);
    let progress = core::array::from_fn(|frame| frame as f32 / step_frames as f32);
    let mut step = Step { frames: step_frames, time_s: 0.0, progress };
    let mut singers = Singer::choir(rate, curves, &step);
    let mut filters = curves.filter.as_ref().map(|filter| Filters::new(rate, filter, &step));
    let ([mut left, mut right], noise_gain) = noise(rate, curves.texture.noise_type, frames, seed);
    let shares = |step: &Step| {
        let read = |curve| step.read(curve, 0.0..=1.0);
        let level = read(&curves.envelope) * read(&curves.texture.shimmer);
        [read(&curves.texture.noise_ratio), math::sanitize(level), read(&curves.width)]
    };
    let [mut noise, mut level, mut width] = shares(&step).map(Ramp::at_rest);

    let pieces = left.chunks_mut(step_frames).zip(right.chunks_mut(step_frames));
    simd::vectorize(
        #[inline(always)]
        || {
            let mut scratch = [[0.0; CHUNK]; 2];
            for (index, (left, right)) in pieces.enumerate() {
                step.frames = left.len();
                step.time_s = ((index + 1) * step_frames) as f32 / rate.hz();
                for (ramp, to) in
                    [&mut noise, &mut level, &mut width].into_iter().zip(shares(&step))
                {
                    ramp.aim(to);
                }

                let mut mix = [[0.0; CHUNK]; 2];
                for singer in &mut singers {
                    singer.add_to(&step, &mut mix, &mut scratch);
                }
                for (channel, hiss) in mix.iter_mut().zip([&*left, &*right]) {
                    for ((x, hiss), &progress) in channel.iter_mut().zip(hiss).zip(&step.progress) {
                        *x = math::lerp(*x, noise_gain * hiss, noise.at(progress));
                    }
                }
                if let Some(filters) = &mut filters {
                    if index % STEPS_PER_SHAPE == 0 {
                        filters.reshape(step.time_s);
                    }
                    filters.process(&step, &mut mix, &mut scratch[0]);
                }
                for (i, (left, right)) in left.iter_mut().zip(right).take(CHUNK).enumerate() {
                    let (mid, side) = (mix[0][i], mix[1][i] * width.at(step.progress[i]));
                    let level = level.at(step.progress[i]);
                    (*left, *right) = (level * (mid - side), level * (mid + side));
                }
            }
        },
    );
    [left, right]
}
