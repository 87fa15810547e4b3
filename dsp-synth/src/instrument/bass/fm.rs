//! A bass by frequency modulation (Chowning, 1973), in the phase form of Yamaha's DX synths.

use crate::instrument::part::{Drive, Key, highest_index, mono, voice};
#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, rack::ClockRate};
use core::f32::consts::{LN_10, TAU};
use dsp_core::modulation::{Adsr, Exponential};
use dsp_core::{Smoother, filter::Biquad, math, params, prelude::*, simd};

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
    params: FmBassParams,
    key: Key,
    /// The index in cycles, as far as the pitch leaves room for it.
    depth: Smoother,
    envelope: Exponential,
    operators: Operators,
    drive: Drive,
    filter: Biquad,
    low_cut: Biquad,
}

params! {
    impl FmBass, self.params: FmBassParams;

    /// The modulator's pitch over the note's. Whole numbers are harmonic; others clang.
    ratio in 0.5..=12.0 = 2.0;
    /// The index at the start of a note, in radians. High notes get less, or they would
    /// alias.
    index in 0.0..=16.0 = 6.0;
    /// The time in which the index makes nine tenths of its fall, from the next note on.
    decay_s in 0.03..=3.0 = 0.18 => self.envelope.set_time_constant_s(decay_s / LN_10);
    /// The cutoff of the low-pass.
    cutoff_hz in 60.0..=16000.0 = 4000.0 => self.filter.set_cutoff_hz(cutoff_hz);
    /// The overdrive.
    drive in 0.0..=1.0 = 0.3 => self.drive.set(drive);
}

impl FmBass {
    /// A bass with odd harmonics.
    pub fn new(rate: SampleRate) -> Self {
        let amp = Adsr::new(rate).with_attack_s(0.002).with_decay_s(0.5).with_sustain(0.6);
        Self {
            params: FmBassParams::default(),
            key: Key::new(amp, 0.04),
            depth: Smoother::new(rate, 0.0, 0.0..=math::HUGE),
            envelope: Exponential::new(rate, 1.0),
            operators: Operators::default(),
            drive: Drive::new(rate, 1.1, 15.0),
            filter: Biquad::low_pass(rate, 0.0),
            low_cut: Biquad::high_pass(rate, 25.0),
        }
        .with_defaults()
    }

    fn aim_depth(&mut self) {
        let room = (self.sample_rate().nyquist_hz() / self.key.hz() - 1.0) / self.params.ratio;
        self.depth.set(self.params.index.min(highest_index(room)) / TAU);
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
        let modulator_step = (f64::from(step) * f64::from(self.params.ratio)) as u64 as u32;
        self.operators.render(out, [step, modulator_step]);
        self.drive.process(out);
        self.filter.process(out);
        self.low_cut.process(out);
        self.key.amp.multiply(out);
    }
}

voice!(FmBass);
mono!(FmBass, key.life, clear: [key, envelope, operators, drive, filter, low_cut], keep: []);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("fm_bass", FmBass::new)
        .with_description("A hollow, knocking bass")
        .with_trim_db(3.5)
        .with_pitch_and_decay(55.0, 0.8)
        .with_clock(ClockRate::X2)
        .with_voices(1)
        .with_knob("ratio", "RAT", FmBass::RATIO)
        .with_knob("index", "IDX", FmBass::INDEX)
        .with_knob("env_decay", "FDK", FmBass::DECAY_S)
        .with_knob("drive", "DRV", FmBass::DRIVE)
}
