//! A bass by frequency modulation (Chowning, 1973), in the phase form of Yamaha's DX synths.

use crate::instrument::part::{Drive, Key, controls, highest_index, mono, voice};
use core::f32::consts::{LN_10, TAU};
use dsp_core::modulation::{Adsr, Exponential};
use dsp_core::{Smoother, filter::Biquad, math, prelude::*, simd};

const LEVEL: f32 = 0.222;
/// The share of the index that is left once a note has decayed.
const SUSTAIN: f32 = 0.25;
/// The plain carrier that is mixed in, since modulation takes the fundamental away at times.
const FUNDAMENTAL: f32 = 1.2;

/// The phases of the carrier and the modulator.
#[derive(Clone, Debug, Default)]
struct Operators([u32; 2]);

impl Operators {
    /// Replaces each index in `block`, in cycles, with a sample.
    fn render(&mut self, block: &mut [f32], steps: [u32; 2]) {
        let phases = self.0;
        self.0 = simd::vectorize(
            #[inline(always)]
            move || {
                let [mut carrier, mut modulator] = phases;
                for x in block {
                    let cycles = math::phase_to_cycles(carrier);
                    let bent = math::sin_cycles(cycles + *x * math::sin_phase(modulator));
                    *x = bent + FUNDAMENTAL * math::sin_phase(carrier);
                    carrier = carrier.wrapping_add(steps[0]);
                    modulator = modulator.wrapping_add(steps[1]);
                }
                [carrier, modulator]
            },
        );
    }

    fn reset(&mut self) {
        self.0 = [0; 2];
    }
}

/// A hard, hollow bass whose every note starts bright and closes.
#[derive(Clone, Debug)]
pub struct FmBass {
    key: Key,
    ratio: f32,
    index: f32,
    /// The index in cycles, as far as the pitch leaves room for it.
    depth: Smoother,
    envelope: Exponential,
    operators: Operators,
    drive: Drive,
    filter: Biquad,
    low_cut: Biquad,
}

impl FmBass {
    /// A bass with odd harmonics.
    pub fn new(rate: SampleRate) -> Self {
        let amp = Adsr::new(rate).with_attack_s(0.002).with_decay_s(0.5).with_sustain(0.6);
        Self {
            key: Key::new(amp, 0.04),
            ratio: 0.0,
            index: 0.0,
            depth: Smoother::new(rate, 0.0, 0.0..=math::HUGE),
            envelope: Exponential::new(rate, 1.0),
            operators: Operators::default(),
            drive: Drive::new(rate, 1.1, 15.0),
            filter: Biquad::low_pass(rate, 0.0),
            low_cut: Biquad::high_pass(rate, 25.0),
        }
        .with_defaults()
    }

    controls! { self;
        /// Sets the modulator's pitch over the note's. Whole numbers are harmonic; others clang.
        set_ratio, with_ratio(ratio: 0.5..=12.0 = 2.0) => self.ratio = ratio;
        /// Sets the index at the start of a note, in radians. High notes get less, or they would
        /// alias.
        set_index, with_index(index: 0.0..=16.0 = 6.0) => self.index = index;
        /// Sets the time in which the index makes nine tenths of its fall, from the next note on.
        set_decay_s, with_decay_s(decay_s: 0.03..=3.0 = 0.18)
            => self.envelope.set_time_constant_s(decay_s / LN_10);
        /// Sets the cutoff of the low-pass.
        set_cutoff_hz, with_cutoff_hz(cutoff_hz: 60.0..=16000.0 = 4000.0)
            => self.filter.set_cutoff_hz(cutoff_hz);
        /// Sets the overdrive.
        set_drive, with_drive(drive: 0.0..=1.0 = 0.3) => self.drive.set(drive);
    }

    fn aim_depth(&mut self) {
        let room = (self.sample_rate().nyquist_hz() / self.key.hz() - 1.0) / self.ratio;
        self.depth.set(self.index.min(highest_index(room)) / TAU);
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.set_hz(hz);
        if self.is_idle() {
            self.aim_depth();
            self.depth.reset();
        }
        self.key.press(LEVEL * velocity);
        self.envelope.trigger(1.0 - SUSTAIN);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.aim_depth();
        self.envelope.render(out);
        out.iter_mut().for_each(|x| *x += SUSTAIN);
        self.depth.multiply(out);
        let step = (self.key.hz() * math::CYCLE / self.sample_rate().hz()) as u32;
        let modulator_step = (f64::from(step) * f64::from(self.ratio)) as u64 as u32;
        self.operators.render(out, [step, modulator_step]);
        self.drive.process(out);
        self.filter.process(out);
        self.low_cut.process(out);
        self.key.amp.multiply(out);
    }
}

voice!(FmBass);
mono!(FmBass, key.life, clear: [key, envelope, operators, drive, filter, low_cut], keep: []);
