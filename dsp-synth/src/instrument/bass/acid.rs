//! An acid bass after the Roland TB-303, into an overdrive.
//!
//! ```text
//! saw or square → ladder → coupling high-pass → overdrive → low cut → amplifier
//!                   ↑ envelope + accent sweep
//! ```
//!
//! The sound is in how notes are played. An accent is louder, takes the shortest envelope, and
//! charges a capacitor that lifts the cutoff a moment later; accents in a row find it part charged,
//! so each climbs higher than the last. A slide moves the pitch and restarts nothing.

use super::START_PHASE;
use crate::instrument::part::{Drive, Key, Sweep, mono, voice};
use dsp_core::block::{self, CHUNK};
use dsp_core::filter::{Biquad, Ladder, OnePole};
use dsp_core::modulation::{Adsr, Exponential};
use dsp_core::oscillator::{Oscillator, PolyBlep};
use dsp_core::{Smoother, params, prelude::*};

const LEVEL: f32 = 0.64;
const SLIDE_S: f32 = 0.08;
const ACCENT_DECAY_S: f32 = 0.2;
/// The original stops just short of oscillating.
const MAX_RESONANCE: f32 = 0.93;

/// A squelching monophonic bass, with accents and slides. It holds nothing on the heap.
///
/// Its overdrive is oversampled, so a change of tone trails the amplifier by 31 frames.
///
/// ```
/// use dsp_core::prelude::*;
/// use dsp_synth::instrument::{Acid, Voice};
///
/// let mut acid = Acid::new(SampleRate::new(48_000)?).with_resonance(0.9);
/// let mut step = [0.0; 5625];
/// acid.play(55.0, true, false); // An accent,
/// acid.render(&mut step);
/// acid.play(110.0, false, true); // held into a slide up an octave.
/// acid.render(&mut step);
/// acid.note_off();
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Acid {
    params: AcidParams,
    key: Key,
    saw: Oscillator<PolyBlep>,
    /// Half a cycle on from the first. Their difference is a square.
    counter_saw: Oscillator<PolyBlep>,
    square: Smoother,
    sweep: Sweep,
    /// In octaves.
    accent_sweep: Exponential,
    ladder: Ladder,
    coupling: OnePole,
    drive: Drive,
    low_cut: Biquad,
}

params! {
    impl Acid, self.params: AcidParams;

    /// The cutoff to which the filter closes.
    cutoff_hz in 60.0..=12000.0 = 380.0 => self.sweep.cutoff_hz.set(cutoff_hz);
    /// The resonance. At 1 the filter rings, but does not oscillate.
    resonance in 0.0..=1.0 = 0.8
        => self.ladder.set_resonance(MAX_RESONANCE * resonance * (1.6 - 0.6 * resonance));
    /// How far each note opens the filter.
    envelope_octaves in 0.0..=5.0 = 2.5 => self.sweep.depth_octaves.set(envelope_octaves);
    /// The time in which the filter closes by nine tenths, from the next note on.
    decay_s in 0.03..=3.0 = 0.35;
    /// How much louder and brighter an accent is, from the next note on.
    accent in 0.0..=1.0 = 0.7;
    /// The overdrive.
    drive in 0.0..=1.0 = 0.45 => self.drive.set(drive);
    /// The waveform, from a saw to a square.
    square in 0.0..=1.0 = 0.0 => self.square.set(square);
    /// The time in which every note of a pattern slides from one that still sounds.
    slide_s in 0.0..=1.0 = 0.0;
}

impl Acid {
    /// A saw, with the filter half closed and some overdrive.
    pub fn new(rate: SampleRate) -> Self {
        let amp = Adsr::new(rate).with_attack_s(0.002).with_decay_s(1.5).with_sustain(0.6);
        let saw = Oscillator::saw(rate, 0.0).poly_blep();
        Self {
            params: AcidParams::default(),
            key: Key::new(amp, 0.02),
            counter_saw: saw.clone().with_phase(START_PHASE + 0.5),
            saw: saw.with_phase(START_PHASE),
            square: Smoother::new(rate, 0.0, 0.0..=1.0),
            sweep: Sweep::new(rate),
            accent_sweep: Exponential::new(rate, 0.11).with_attack_s(0.025),
            ladder: Ladder::new(rate, 0.0).with_drive(0.5),
            coupling: OnePole::high_pass(rate, 50.0),
            drive: Drive::new(rate, 0.3, 32.0).oversampled(),
            low_cut: Biquad::high_pass(rate, 30.0),
        }
        .with_defaults()
    }

    /// Plays a step of a pattern. With `slide`, a note that is still held glides to `hz` and no
    /// envelope restarts; after a [`note_off`](crate::instrument::Voice::note_off) it is a new note.
    pub fn play(&mut self, hz: f32, accent: bool, slide: bool) {
        self.wake();
        let strength = if accent { self.params.accent } else { 0.0 };
        let is_tied = slide && self.key.life.is_held();
        let slide_s = if self.is_idle() { 0.0 } else { self.params.slide_s };
        self.key.slide(hz, if is_tied { slide_s.max(SLIDE_S) } else { slide_s });
        if accent || !is_tied {
            self.key.press(LEVEL * (1.0 + 0.6 * strength));
        }
        if !is_tied {
            self.sweep.trigger(if accent {
                self.params.decay_s.min(ACCENT_DECAY_S)
            } else {
                self.params.decay_s
            });
        }
        if accent {
            self.accent_sweep.trigger(1.2 * strength + 0.6 * self.accent_sweep.level());
        }
    }

    fn start(&mut self, hz: f32, velocity: f32) {
        self.key.slide(hz, 0.0);
        self.key.press(LEVEL * velocity);
        self.sweep.trigger(self.params.decay_s);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let layer = &mut [0.0; CHUNK][..out.len()];
        let hz = self.key.pitch(out.len());
        self.saw.render_modulated(out, &hz);
        self.counter_saw.render_modulated(layer, &hz);
        self.square.multiply(layer);
        block::add_scaled(out, layer, -1.0);

        self.accent_sweep.render(layer);
        self.sweep.cutoffs(layer);
        self.ladder.process_modulated(out, layer);
        self.coupling.process(out);
        self.drive.process(out);
        self.low_cut.process(out);
        self.key.amp.multiply(out);
    }
}

voice!(Acid);
mono!(Acid, key.life,
    clear: [key, saw, counter_saw, square, sweep, accent_sweep, ladder, coupling, drive, low_cut],
    keep: []);
