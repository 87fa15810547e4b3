//! Struck metal by frequency modulation at irrational ratios, as in Chowning's bells (1973).

use crate::DECAY_SPAN;
#[cfg(feature = "alloc")]
use crate::catalog::InstrumentEntry;
use crate::instrument::Drum;
use crate::instrument::part::highest_index;
use crate::instrument::part::{Hit, Hits, Life, audible, fall, mono, rise};
use core::f32::consts::{SQRT_2, TAU};
use dsp_core::{math, params, prelude::*};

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
    params: MetalParams,
    life: Life,
    hits: Hits<Clang>,
}

params! {
    impl Metal, self.params: MetalParams;

    /// The pitch of the lowest carrier, around which the partials spread.
    tune_hz in 60.0..=3000.0 = 440.0;
    /// The time in which a hit falls by 60 dB.
    decay_s in 0.03..=4.0 = 0.4;
    /// How many partials there are. Those that would alias are left out.
    brightness in 0.0..=1.0 = 0.6;
}

impl Metal {
    /// A short clang.
    pub fn new(rate: SampleRate) -> Self {
        let (life, hits) = (Life::new(rate), Hits::new(rate));
        Self { params: MetalParams::default(), life, hits }.with_defaults()
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.hits.render(out);
    }
}

impl Drum for Metal {
    fn trigger(&mut self, velocity: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.wake();
        let MetalParams { tune_hz, decay_s, .. } = self.params;
        let nyquist = self.sample_rate().nyquist_hz() / tune_hz;
        let pairs = PAIRS.map(|(carrier, modulator)| {
            let index = highest_index((nyquist - carrier) / modulator);
            let level = if carrier < nyquist { LEVEL * velocity } else { 0.0 };
            (level, index.min(MAX_INDEX * self.params.brightness) / TAU)
        });
        self.hits.strike(Clang { tune_hz, time_constant_s: decay_s / DECAY_SPAN, pairs }, decay_s);
        self.life.end_in(decay_s);
    }
}

mono!(Metal, life, clear: [hits], keep: []);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("metal", Metal::new)
        .with_description("An inharmonic clang")
        .with_trim_db(0.3)
        .with_pitch_and_decay(440.0, 0.4)
        .with_knob("brightness", "BRT", Metal::BRIGHTNESS)
}
