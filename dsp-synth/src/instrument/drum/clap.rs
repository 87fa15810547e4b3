//! The hand clap of Roland's TR-808 and TR-909: a band of noise, struck four times in a row.

use crate::DECAY_SPAN;
#[cfg(feature = "alloc")]
use crate::catalog::InstrumentEntry;
use crate::instrument::Drum;
use crate::instrument::part::{Hit, Hits, Life, audible, fall, mono, rise};
use dsp_core::block::CHUNK;
use dsp_core::{Smoother, filter::Biquad, math, oscillator::Noise, params, prelude::*, simd};

const LEVEL: f32 = 0.822;
/// When each pair of hands meets, in spreads, and how hard. Even gaps would buzz at a pitch.
const HANDS: [(f32, f32); 4] = [(0.0, 0.8), (1.05, 0.75), (1.95, 0.85), (3.0, 0.6)];
const SLAP_TIME_CONSTANT_S: f32 = 0.0035;

#[derive(Clone, Copy, Debug, Default)]
struct Hands {
    spread_s: f32,
    decay_s: f32,
    level: f32,
}

impl Hands {
    #[inline(always)]
    fn last_s(&self) -> f32 {
        HANDS[HANDS.len() - 1].0 * self.spread_s
    }
}

impl Hit for Hands {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        let since_last = t - self.last_s();
        let mut sum = 0.55 * rise(since_last, 0.001) * fall(since_last, self.decay_s / DECAY_SPAN);
        for (start, strength) in HANDS {
            let t = t - start * self.spread_s;
            sum += strength * rise(t, 0.0004) * fall(t, SLAP_TIME_CONSTANT_S);
        }
        self.level * sum
    }
}

/// Three quick slaps, and a fourth that rings on.
#[derive(Clone, Debug)]
pub struct Clap {
    params: ClapParams,
    life: Life,
    next: Hands,
    hands: Hits<Hands>,
    noise: Noise,
    /// Keeps the power of the band as it moves, since its width moves with it.
    gain: Smoother,
    band: Biquad,
    low_cut: Biquad,
}

params! {
    impl Clap, self.params: ClapParams;

    /// The centre of the band of noise.
    tune_hz in 500.0..=3500.0 = 1200.0 => {
        self.band.set_cutoff_hz(tune_hz);
        self.gain.set(400.0 / libm::sqrtf(tune_hz));
    };
    /// The time in which the last slap falls by 60 dB, from the next hit on.
    decay_s in 0.05..=2.0 = 0.35 => self.next.decay_s = decay_s;
    /// The gap between slaps, from the next hit on.
    spread_s in 0.003..=0.025 = 0.01 => self.next.spread_s = spread_s;
}

impl Clap {
    /// A clap of noise from `seed`.
    pub fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: ClapParams::default(),
            life: Life::new(rate),
            next: Hands::default(),
            hands: Hits::new(rate),
            noise: Noise::white(rate, seed),
            gain: Smoother::new(rate, 0.0, 0.0..=math::HUGE),
            band: Biquad::band_pass(rate, 0.0).with_q(1.5),
            low_cut: Biquad::high_pass(rate, 450.0),
        }
        .with_defaults()
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let envelope = &mut [0.0; CHUNK][..out.len()];
        self.hands.render(envelope);
        self.noise.render(out);
        self.band.process(out);
        self.low_cut.process(out);
        // Clipping the noise adds crack, and lowers its peaks.
        simd::vectorize(
            #[inline(always)]
            || {
                self.gain.multiply(out);
                out.iter_mut().zip(envelope).for_each(|(x, level)| *x = math::tanh(*x) * *level);
            },
        );
    }
}

impl Drum for Clap {
    fn trigger(&mut self, velocity: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.wake();
        let length_s = self.next.last_s() + self.next.decay_s;
        self.hands.strike(Hands { level: LEVEL * velocity, ..self.next }, length_s);
        self.life.end_in(length_s);
    }
}

mono!(Clap, life, clear: [hands, gain, band, low_cut], keep: [noise]);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("clap", Clap::new)
        .with_description("A few hands, almost together")
        .with_trim_db(0.4)
        .with_pitch_and_decay(1_200.0, 0.35)
        .with_knob("gap", "GAP", Clap::SPREAD_S)
}
