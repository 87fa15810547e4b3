//! The thunder under a hard techno kick.
//!
//! ```text
//! clipped thump → large reverb → low-pass → overdrive → low-pass → low cut
//! ```

use crate::instrument::Drum;
use crate::instrument::part::{Drive, Hit, Hits, Life, audible, controls, fall, glide, mono, rise};
use dsp_core::block::{self, CHUNK};
use dsp_core::{filter::Biquad, math, prelude::*, reverb::Reverb};

const LEVEL: f32 = 0.6;
const THUMP_S: f32 = 0.25;
/// The tail's length in decay times. It is 96 dB down by then, of which drive gives back some.
const TAIL: f32 = 1.6;

#[derive(Clone, Copy, Debug, Default)]
struct Thump {
    tune_hz: f32,
    level: f32,
}

impl Hit for Thump {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        let tone = math::sin_cycles(self.tune_hz * (t + 1.5 * glide(t, 0.03)));
        self.level * math::tanh(3.0 * tone * fall(t, 0.045)) * rise(t, 0.002)
    }
}

/// A kick heard only through a huge dark room. Strike it with the kick, and duck it under that.
///
/// The tails of its hits overlap into one rolling sound.
#[derive(Clone, Debug)]
pub struct Rumble {
    life: Life,
    tune_hz: f32,
    decay_s: f32,
    hits: Hits<Thump>,
    reverb: Reverb,
    ceiling: Biquad,
    drive: Drive,
    tone: Biquad,
    low_cut: Biquad,
}

impl Rumble {
    /// A rumble that suits the default [`Kick`](crate::instrument::Kick).
    pub fn new(rate: SampleRate) -> Self {
        Self {
            life: Life::new(rate),
            tune_hz: 0.0,
            decay_s: 0.0,
            hits: Hits::new(rate),
            reverb: Reverb::new(rate, 2.0).with_size(1.0).with_pre_delay_s(0.03).with_mix(1.0),
            ceiling: Biquad::low_pass(rate, 0.0),
            drive: Drive::new(rate, 0.3, 24.0),
            tone: Biquad::low_pass(rate, 0.0),
            low_cut: Biquad::high_pass(rate, 28.0),
        }
        .with_defaults()
    }

    controls! { self;
        /// Sets the pitch of the thump, from the next hit on.
        set_tune_hz, with_tune_hz(tune_hz: 30.0..=120.0 = 49.0) => self.tune_hz = tune_hz;
        /// Sets the time in which the room falls by 60 dB, from the next hit on.
        set_decay_s, with_decay_s(decay_s: 0.3..=8.0 = 2.0) => self.decay_s = decay_s;
        /// Sets the cutoff of the low-pass. The overdrive's harmonics reach an octave higher.
        set_cutoff_hz, with_cutoff_hz(cutoff_hz: 50.0..=1000.0 = 90.0) => {
            self.ceiling.set_cutoff_hz(cutoff_hz);
            self.tone.set_cutoff_hz(2.0 * cutoff_hz);
        };
        /// Sets the overdrive, which evens the roll and makes it growl.
        set_drive, with_drive(drive: 0.0..=1.0 = 0.6) => self.drive.set(drive);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.hits.render(out);
        self.reverb.process(out, &mut [0.0; CHUNK]);
        self.ceiling.process(out);
        self.drive.process(out);
        self.tone.process(out);
        self.low_cut.process(out);
        block::scale(out, LEVEL);
    }
}

impl Drum for Rumble {
    fn trigger(&mut self, velocity: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.reverb.set_decay_s(self.decay_s);
        self.wake();
        self.hits.strike(Thump { tune_hz: self.tune_hz, level: 1.5 * velocity }, THUMP_S);
        self.life.end_in(THUMP_S + TAIL * self.decay_s);
    }
}

mono!(Rumble, life, clear: [hits, reverb, ceiling, drive, tone, low_cut], keep: []);
