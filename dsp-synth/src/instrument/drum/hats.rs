//! Hi-hats after the Roland TR-808: the upper harmonics of six unrelated squares. Noise fills the
//! gaps between them, which brings the sound towards the TR-909's recorded cymbals.

use crate::DECAY_SPAN;
use crate::instrument::Drum;
use crate::instrument::part::{Burst, Hits, Life, audible, controls, mono};
use dsp_core::block::{self, CHUNK};
use dsp_core::oscillator::{Noise, Oscillator};
use dsp_core::{Smoother, filter::Biquad, math, prelude::*, simd};

const LEVEL: f32 = 0.568;
/// An open hat rings far longer, so it starts lower.
const OPEN_LEVEL: f32 = 0.7;
const SQUARES_HZ: [f32; 6] = [205.3, 304.4, 369.6, 522.7, 540.0, 800.0];

/// A closed and an open hi-hat that are one pair of cymbals: each hit chokes the last.
#[derive(Clone, Debug)]
pub struct Hats {
    life: Life,
    decay_s: f32,
    open_decay_s: f32,
    hits: Hits<Burst>,
    squares: [Oscillator; 6],
    noise: Noise,
    /// The gains of the noise and of the squares.
    blend: [Smoother; 2],
    low_cut: Biquad,
    band: Biquad,
}

impl Hats {
    /// Hats whose noise and phases come from `seed`.
    pub fn new(rate: SampleRate, seed: Seed) -> Self {
        let mut rng = seed.stream(1).rng();
        Self {
            life: Life::new(rate),
            decay_s: 0.0,
            open_decay_s: 0.0,
            hits: Hits::new(rate),
            squares: SQUARES_HZ.map(|hz| Oscillator::square(rate, hz).with_phase(rng.unit())),
            noise: Noise::white(rate, seed),
            blend: [Smoother::new(rate, 0.0, 0.0..=math::HUGE); 2],
            low_cut: Biquad::high_pass(rate, 0.0).with_q(0.9),
            band: Biquad::band_pass(rate, 0.0).with_q(0.9),
        }
        .with_defaults()
    }

    controls! { self;
        /// Sets the time in which a closed hat falls by 60 dB, from the next hit on.
        set_decay_s, with_decay_s(decay_s: 0.02..=1.0 = 0.12) => self.decay_s = decay_s;
        /// Sets the time in which an open hat falls by 60 dB, from the next hit on.
        set_open_decay_s, with_open_decay_s(decay_s: 0.1..=4.0 = 0.7) => self.open_decay_s = decay_s;
        /// Sets the cutoff of the high-pass: lower is trashier, higher is thinner.
        set_cutoff_hz, with_cutoff_hz(cutoff_hz: 2000.0..=12000.0 = 6800.0) => {
            self.low_cut.set_cutoff_hz(cutoff_hz);
            self.band.set_cutoff_hz(1.25 * cutoff_hz);
        };
        /// Sets the balance, from noise alone (a shaker) to the squares alone.
        set_metal, with_metal(metal: 0.0..=1.0 = 0.6) => {
            let [noise, squares] = math::pan_gains(2.0 * metal - 1.0);
            self.blend[0].set(3.4 * noise);
            self.blend[1].set(2.0 * squares);
        };
    }

    /// Strikes the open hat, which rings until it dies away or the next hit chokes it.
    pub fn trigger_open(&mut self, velocity: f32) {
        self.strike(velocity, OPEN_LEVEL * LEVEL, self.open_decay_s);
    }

    fn strike(&mut self, velocity: f32, level: f32, decay_s: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.wake();
        let burst = Burst { level: level * velocity, time_constant_s: decay_s / DECAY_SPAN };
        self.hits.strike(burst, decay_s);
        self.life.end_in(decay_s);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        simd::vectorize(
            #[inline(always)]
            || self.ring(out),
        );
    }

    #[inline(always)]
    fn ring(&mut self, out: &mut [f32]) {
        let layer = &mut [0.0; CHUNK][..out.len()];
        out.fill(0.0);
        for square in &mut self.squares {
            square.render(layer);
            block::add(out, layer);
        }
        self.blend[1].multiply(out);
        self.noise.render(layer);
        self.blend[0].multiply(layer);
        block::add(out, layer);
        self.band.process(out);
        // Edges that coincide make spikes. Clipping them also multiplies the partials.
        out.iter_mut().for_each(|x| *x = math::tanh(*x));
        self.low_cut.process(out);
        self.hits.render(layer);
        block::multiply(out, layer);
    }
}

impl Drum for Hats {
    /// Strikes the closed hat.
    fn trigger(&mut self, velocity: f32) {
        self.strike(velocity, LEVEL, self.decay_s);
    }
}

mono!(Hats, life,
    clear: [hits, blend[0], blend[1], low_cut, band],
    keep: [noise, squares[0], squares[1], squares[2], squares[3], squares[4], squares[5]]);
