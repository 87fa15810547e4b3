//! The bass drum of the Roland TR-808.
//!
//! The circuit is a bridged-T filter that a pulse sets ringing. For the first 6 ms it is tuned more
//! than an octave up, which is the punch, and after that its pitch sags a little with its level.

use super::RING_S;
use crate::DECAY_SPAN;
use crate::instrument::Drum;
use crate::instrument::part::{Hit, Hits, Life, audible, controls, fall, glide, mono, rise};
use dsp_core::{filter::Biquad, math, prelude::*};

const LEVEL: f32 = 0.535;

#[derive(Clone, Copy, Debug, Default)]
struct Ring {
    tune_hz: f32,
    decay_s: f32,
    click: f32,
    gain: f32,
    level: f32,
}

impl Hit for Ring {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        let cycles = self.tune_hz * (t + 2.2 * glide(t, 0.006) + 0.12 * glide(t, 0.05));
        let ring = math::sin_cycles(cycles) * fall(t, self.decay_s / DECAY_SPAN);
        let pulse = self.click * rise(t, 0.0004) * fall(t, 0.0008);
        self.level * math::tanh(self.gain * (ring + pulse))
    }
}

/// A deep, nearly pure boom that is long enough to be a bass line.
///
/// Its controls apply from the next hit on.
#[derive(Clone, Debug)]
pub struct Kick808 {
    life: Life,
    next: Ring,
    hits: Hits<Ring>,
    low_cut: Biquad,
}

impl Kick808 {
    /// A drum tuned to G1.
    pub fn new(rate: SampleRate) -> Self {
        let (next, low_cut) = (Ring::default(), Biquad::high_pass(rate, 20.0));
        Self { life: Life::new(rate), next, hits: Hits::new(rate), low_cut }.with_defaults()
    }

    controls! { self;
        /// Sets the pitch.
        set_tune_hz, with_tune_hz(tune_hz: 25.0..=400.0 = 49.0) => self.next.tune_hz = tune_hz;
        /// Sets the time in which a clean hit falls by 60 dB.
        set_decay_s, with_decay_s(decay_s: 0.08..=6.0 = 1.0) => self.next.decay_s = decay_s;
        /// Sets how much of the trigger pulse is heard, as the original's tone knob does.
        set_click, with_click(click: 0.0..=1.0 = 0.4) => self.next.click = 1.5 * click;
        /// Sets the saturation, which adds the harmonics that small speakers need.
        set_drive, with_drive(drive: 0.0..=1.0 = 0.2)
            => self.next.gain = 0.5 * math::exp2(4.0 * drive);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.hits.render(out);
        self.low_cut.process(out);
    }
}

impl Drum for Kick808 {
    fn trigger(&mut self, velocity: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.wake();
        let Ring { gain, decay_s, .. } = self.next;
        let level = LEVEL * velocity * 0.4 / math::tanh(0.4 * gain);
        // Drive lifts the tail, which so takes longer to be out of hearing.
        let length_s = decay_s * (1.0 + libm::logf(2.0 * gain) / DECAY_SPAN);
        self.hits.strike(Ring { level, ..self.next }, length_s);
        self.life.end_in(length_s + RING_S);
    }
}

mono!(Kick808, life, clear: [hits, low_cut], keep: []);
