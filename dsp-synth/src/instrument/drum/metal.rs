//! Struck metal by frequency modulation at irrational ratios, as in Chowning's bells (1973).

use crate::DECAY_SPAN;
use crate::instrument::Drum;
use crate::instrument::part::highest_index;
use crate::instrument::part::{Hit, Hits, Life, audible, controls, fall, mono, rise};
use core::f32::consts::{SQRT_2, TAU};
use dsp_core::{math, prelude::*};

const LEVEL: f32 = 0.315;
/// Carrier and modulator, as ratios to the tuning. The second carrier is a free bar's second mode.
const PAIRS: [(f32, f32); 2] = [(1.0, SQRT_2), (2.756, 2.171)];
const MAX_INDEX: f32 = 6.0;

#[derive(Clone, Copy, Debug, Default)]
struct Clang {
    tune_hz: f32,
    time_constant_s: f32,
    /// Each pair's level, and its index in cycles.
    pairs: [(f32, f32); 2],
}

impl Hit for Clang {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        let (cycles, ring) = (self.tune_hz * t, fall(t, self.time_constant_s));
        // The index falls with the level, since a struck thing loses its high modes first.
        let depth = 0.25 + 0.75 * ring;
        let mut sum = 0.0;
        for ((carrier, modulator), (level, index)) in PAIRS.into_iter().zip(self.pairs) {
            let bend = index * depth * math::sin_cycles(modulator * cycles);
            sum += level * math::sin_cycles(carrier * cycles + bend);
        }
        sum * ring * rise(t, 0.0004)
    }
}

/// Industrial percussion, from a cowbell's knock to a struck girder.
///
/// Its controls apply from the next hit on.
#[derive(Clone, Debug)]
pub struct Metal {
    life: Life,
    tune_hz: f32,
    decay_s: f32,
    brightness: f32,
    hits: Hits<Clang>,
}

impl Metal {
    /// A short clang.
    pub fn new(rate: SampleRate) -> Self {
        let (life, hits) = (Life::new(rate), Hits::new(rate));
        Self { life, tune_hz: 0.0, decay_s: 0.0, brightness: 0.0, hits }.with_defaults()
    }

    controls! { self;
        /// Sets the pitch of the lowest carrier, around which the partials spread.
        set_tune_hz, with_tune_hz(tune_hz: 60.0..=3000.0 = 440.0) => self.tune_hz = tune_hz;
        /// Sets the time in which a hit falls by 60 dB.
        set_decay_s, with_decay_s(decay_s: 0.03..=4.0 = 0.4) => self.decay_s = decay_s;
        /// Sets how many partials there are. Those that would alias are left out.
        set_brightness, with_brightness(brightness: 0.0..=1.0 = 0.6) => self.brightness = brightness;
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.hits.render(out);
    }
}

impl Drum for Metal {
    fn trigger(&mut self, velocity: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.wake();
        let Self { tune_hz, decay_s, .. } = *self;
        let nyquist = self.sample_rate().nyquist_hz() / tune_hz;
        let pairs = PAIRS.map(|(carrier, modulator)| {
            let index = highest_index((nyquist - carrier) / modulator);
            let level = if carrier < nyquist { LEVEL * velocity } else { 0.0 };
            (level, index.min(MAX_INDEX * self.brightness) / TAU)
        });
        self.hits.strike(Clang { tune_hz, time_constant_s: decay_s / DECAY_SPAN, pairs }, decay_s);
        self.life.end_in(decay_s);
    }
}

mono!(Metal, life, clear: [hits], keep: []);
