//! The reese, named for Kevin Saunderson's 1988 bass: two saws that drift in and out of phase.

use crate::instrument::part::{Drive, Key, bleed, stereo, voice};
#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, rack::ClockRate};
use core::f32::consts::LN_2;
use dsp_core::oscillator::{Oscillator, PolyBlep};
use dsp_core::{Smoother, block::CHUNK, filter::Biquad, modulation::Adsr, params, prelude::*};

const LEVEL: f32 = 0.23;
const DRIFT_HZ: f32 = 0.3;
/// How much of each saw crosses to the other side. They must meet in the overdrive to growl.
const BLEED: f32 = 0.55;

/// What follows the saws on each channel.
#[derive(Clone, Debug)]
struct Side {
    drive: Drive,
    filter: [Biquad; 2],
    low_cut: Biquad,
}

impl Side {
    fn process(&mut self, block: &mut [f32]) {
        self.drive.process(block);
        self.filter.iter_mut().for_each(|half| half.process(block));
        self.low_cut.process(block);
    }

    fn reset(&mut self) {
        self.drive.reset();
        self.filter.iter_mut().for_each(Biquad::reset);
        self.low_cut.reset();
    }
}

/// A dark, growling bass for long notes, whose beating moves across the stereo field.
#[derive(Clone, Debug)]
pub struct Reese {
    params: ReeseParams,
    key: Key,
    /// As a share of the pitch.
    detune: Smoother,
    drift: Oscillator,
    saws: [Oscillator<PolyBlep>; 2],
    sides: [Side; 2],
}

params! {
    impl Reese, self.params: ReeseParams;

    /// The cutoff of the four-pole low-pass.
    cutoff_hz in 60.0..=12000.0 = 750.0
        => for half in self.sides.iter_mut().flat_map(|side| &mut side.filter) {
            half.set_cutoff_hz(cutoff_hz);
        };
    /// How far each saw lies from the note. It drifts by 40% around this.
    detune_cents in 0.0..=60.0 = 15.0 => self.detune.set(detune_cents * LN_2 / 1200.0);
    /// The overdrive.
    drive in 0.0..=1.0 = 0.45 => self.sides.iter_mut().for_each(|side| side.drive.set(drive));
    /// The time in which a note swells.
    attack_s in 0.003..=4.0 = 0.15 => self.key.amp.set_attack_s(attack_s);
    /// The time from a note off to silence.
    release_s in 0.02..=8.0 = 0.25 => self.key.release_s = release_s;
}

impl Reese {
    /// A reese that swells in, as for a breakdown.
    pub fn new(rate: SampleRate) -> Self {
        let saw = Oscillator::saw(rate, 0.0).poly_blep();
        let side = Side {
            drive: Drive::new(rate, 0.65, 20.0),
            filter: [0.6, 1.5].map(|q| Biquad::low_pass(rate, 0.0).with_q(q)),
            low_cut: Biquad::high_pass(rate, 25.0),
        };
        Self {
            params: ReeseParams::default(),
            key: Key::new(Adsr::new(rate).with_sustain(1.0), 0.0),
            detune: Smoother::new(rate, 0.0, 0.0..=1.0),
            drift: Oscillator::sine(rate, DRIFT_HZ),
            saws: [saw.clone(), saw],
            sides: [side.clone(), side],
        }
        .with_defaults()
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.set_hz(hz);
        self.key.press(LEVEL * velocity);
    }

    fn render_chunk(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (hz, pitch) = (self.key.hz(), &mut [0.0; CHUNK][..left.len()]);
        self.drift.render(pitch);
        pitch.iter_mut().for_each(|x| *x = hz * (1.0 + 0.4 * *x));
        self.detune.multiply(pitch);
        pitch.iter_mut().for_each(|x| *x += hz);
        self.saws[0].render_modulated(left, pitch);
        pitch.iter_mut().for_each(|x| *x = 2.0 * hz - *x);
        self.saws[1].render_modulated(right, pitch);
        bleed(left, right, BLEED);
        self.sides[0].process(left);
        self.sides[1].process(right);
        self.key.amplify(left, right);
    }
}

voice!(Reese);
stereo!(Reese, key.life, clear: [key, detune, saws[0], saws[1], sides[0], sides[1]], keep: [drift]);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("reese", Reese::new)
        .with_description("Two saws that beat and growl")
        .with_trim_db(6.5)
        .with_pitch_and_decay(55.0, 6.0)
        .with_clock(ClockRate::Div4)
        .with_voices(1)
        .in_racks(|rate| Reese::new(rate).with_attack_s(0.0))
        .with_knob("tone", "TON", Reese::CUTOFF_HZ)
        .with_knob("detune", "DTN", Reese::DETUNE_CENTS)
        .with_knob("drive", "DRV", Reese::DRIVE)
}
