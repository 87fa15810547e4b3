//! A part's strip of the mixer: drive, equaliser, two-band ducking, fader and position.

use super::conductor::{Cue, Curve, PIECE};
use crate::preset::{Ducking, Sound};
use alloc::{vec, vec::Vec};
use core::f32::consts::SQRT_2;
use dsp_core::distortion::{Antialiasing, BitCrusher, ClipShape, Clipper};
use dsp_core::filter::{Biquad, OnePole};
use dsp_core::{math, prelude::*, simd, stereo::Haas, units};
use dsp_mix::Fader;

/// Drive leaves a peak of this height as it is, and brings quieter sound up towards it.
const NOMINAL_PEAK: f32 = 0.25;

/// A live fader, whose bottom is silence.
pub(super) fn live_fader(rate: SampleRate) -> Fader {
    Fader::new(rate, -80.0..=12.0).with_silent_min()
}

/// What each side of a part passes through.
#[derive(Clone, Debug)]
struct Side {
    clipper: Option<Clipper>,
    crusher: Option<BitCrusher>,
    filters: Vec<Biquad>,
    /// Finds the low band, if it is ducked by another depth than the high.
    splitter: Option<OnePole>,
}

impl Side {
    fn new(rate: SampleRate, sound: &Sound, ducking: &Ducking) -> Self {
        let clipper = sound.drive_db.map(|drive_db| {
            let driven = NOMINAL_PEAK * units::db_to_gain(drive_db);
            let clipped = driven / libm::sqrtf(1.0 + driven * driven);
            Clipper::new(rate, ClipShape::Soft, drive_db)
                .with_antialiasing(Antialiasing::Antiderivative)
                .with_output_db(units::gain_to_db(NOMINAL_PEAK / clipped))
        });
        let filters = [
            sound.low_cut_hz.map(|hz| Biquad::high_pass(rate, hz)),
            sound.peak.map(|peak| Biquad::peak(rate, peak.hz, peak.gain_db).with_q(peak.q)),
            sound.high_cut_hz.map(|hz| Biquad::low_pass(rate, hz)),
        ];
        let is_split = sound.duck_low != sound.duck_high;
        Self {
            clipper,
            crusher: sound.crush_bits.map(|bits| BitCrusher::new(rate, bits)),
            filters: filters.into_iter().flatten().collect(),
            splitter: is_split.then(|| OnePole::low_pass(rate, ducking.crossover_hz)),
        }
    }

    fn reset(&mut self) {
        self.clipper.iter_mut().for_each(Processor::reset);
        self.crusher.iter_mut().for_each(Processor::reset);
        self.filters.iter_mut().for_each(Processor::reset);
        self.splitter.iter_mut().for_each(Processor::reset);
    }

    fn is_idle(&self) -> bool {
        self.filters.iter().all(Processor::is_idle)
            && self.splitter.iter().all(Processor::is_idle)
            && self.clipper.iter().all(Processor::is_idle)
            && self.crusher.iter().all(Processor::is_idle)
    }

    fn process(&mut self, block: &mut [f32]) {
        self.clipper.iter_mut().for_each(|clipper| clipper.process(block));
        self.crusher.iter_mut().for_each(|crusher| crusher.process(block));
        self.filters.iter_mut().for_each(|filter| filter.process(block));
    }
}

#[derive(Debug)]
pub(super) struct Strip {
    /// One for a mono instrument, two for a stereo one.
    sides: Vec<Side>,
    haas: Option<Haas>,
    curve: Curve,
    duck_low: f32,
    duck_high: f32,
    /// The level and the position, as a gain for each side.
    gains: [f32; 2],
    pub fader: Fader,
    scratch: [f32; PIECE],
}

impl Strip {
    pub(super) fn new(
        rate: SampleRate,
        sound: &Sound,
        ducking: &Ducking,
        is_stereo: bool,
        is_drum: bool,
    ) -> Self {
        let level = SQRT_2 * units::db_to_gain(sound.level_db);
        let curve = match sound.instrument {
            instrument if instrument.is_transition() => Curve::Fade,
            _ if is_drum => Curve::Drums,
            _ => Curve::Voices,
        };
        Self {
            sides: vec![Side::new(rate, sound, ducking); 1 + usize::from(is_stereo)],
            haas: sound.haas_s.map(|delay_s| Haas::new(rate, delay_s)),
            curve,
            duck_low: sound.duck_low,
            duck_high: sound.duck_high,
            gains: math::pan_gains(sound.pan).map(|gain| gain * level),
            fader: live_fader(rate),
            scratch: [0.0; PIECE],
        }
    }

    pub(super) fn reset(&mut self) {
        self.sides.iter_mut().for_each(Side::reset);
        self.haas.iter_mut().for_each(Processor::reset);
        self.fader.reset();
    }

    pub(super) fn is_idle(&self) -> bool {
        self.sides.iter().all(Side::is_idle) && self.haas.iter().all(Processor::is_idle)
    }

    /// A mono instrument is in `left` alone.
    pub(super) fn process(&mut self, cue: &Cue, left: &mut [f32], right: &mut [f32]) {
        let scratch = &mut self.scratch[..cue.len];
        for (side, block) in self.sides.iter_mut().zip([&mut *left, &mut *right]) {
            side.process(block);
            if let Some(splitter) = &mut side.splitter {
                scratch.copy_from_slice(block);
                splitter.process(scratch);
                duck_bands(block, scratch, cue.dip(), self.duck_high, self.duck_low);
            }
        }
        let is_split = self.sides[0].splitter.is_some();
        let depth = if is_split { 0.0 } else { self.duck_high };
        let (is_mono, [left_gain, right_gain]) = (self.sides.len() == 1, self.gains);
        let (fader, curve, dip) = (&mut self.fader, cue.curve(self.curve), cue.dip());
        let (out_left, out_right) = (&mut *left, &mut *right);
        // Captured by reference, the gains would be read anew for each sample, in a scalar loop.
        simd::vectorize(
            #[inline(always)]
            move || {
                for ((gain, curve), dip) in scratch.iter_mut().zip(curve).zip(dip) {
                    *gain = curve * (1.0 - depth * dip);
                }
                fader.multiply(scratch);
                scale(out_right, is_mono.then_some(&*out_left), scratch, right_gain);
                scale(out_left, None, scratch, left_gain);
            },
        );
        self.haas.iter_mut().for_each(|haas| haas.process(left, right));
    }
}

/// Fills `out` with `source`, or else with itself, times `gains` and `gain`.
#[inline(always)]
fn scale(out: &mut [f32], source: Option<&[f32]>, gains: &[f32], gain: f32) {
    match source {
        Some(source) => {
            out.iter_mut().zip(source).zip(gains).for_each(|((y, x), g)| *y = x * g * gain);
        }
        None => out.iter_mut().zip(gains).for_each(|(y, g)| *y = *y * g * gain),
    }
}

/// Ducks `low` by one depth and the rest of `block` by another. Between dips it changes nothing,
/// not even the phase.
fn duck_bands(block: &mut [f32], low: &[f32], dip: &[f32], high_depth: f32, low_depth: f32) {
    simd::vectorize(
        #[inline(always)]
        move || {
            for ((x, low), dip) in block.iter_mut().zip(low).zip(dip) {
                *x -= dip * (high_depth * (*x - low) + low_depth * low);
            }
        },
    );
}
