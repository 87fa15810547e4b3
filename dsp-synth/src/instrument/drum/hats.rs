//! Hi-hats after the Roland TR-808: the upper harmonics of six unrelated squares. Noise fills the
//! gaps between them, which brings the sound towards the TR-909's recorded cymbals.

use crate::DECAY_SPAN;
use crate::instrument::Drum;
use crate::instrument::part::{Burst, Hits, Life, audible, mono};
#[cfg(feature = "alloc")]
use crate::{
    catalog::{InstrumentEntry, Struck},
    generator::Control,
    rack::ClockRate,
};
use dsp_core::block::{self, CHUNK};
use dsp_core::oscillator::{Noise, Oscillator};
use dsp_core::{Smoother, filter::Biquad, math, params, prelude::*, simd};

const LEVEL: f32 = 0.568;
/// An open hat rings far longer, so it starts lower.
const OPEN_LEVEL: f32 = 0.7;
const SQUARES_HZ: [f32; 6] = [205.3, 304.4, 369.6, 522.7, 540.0, 800.0];

/// A closed and an open hi-hat that are one pair of cymbals: each hit chokes the last.
#[derive(Clone, Debug)]
pub struct Hats {
    params: HatsParams,
    life: Life,
    hits: Hits<Burst>,
    squares: [Oscillator; 6],
    noise: Noise,
    /// The gains of the noise and of the squares.
    blend: [Smoother; 2],
    low_cut: Biquad,
    band: Biquad,
}

params! {
    impl Hats, self.params: HatsParams;

    /// The time in which a closed hat falls by 60 dB, from the next hit on.
    decay_s in 0.02..=1.0 = 0.12;
    /// The time in which an open hat falls by 60 dB, from the next hit on.
    open_decay_s in 0.1..=4.0 = 0.7;
    /// The cutoff of the high-pass: lower is trashier, higher is thinner.
    cutoff_hz in 2000.0..=12000.0 = 6800.0 => {
        self.low_cut.set_cutoff_hz(cutoff_hz);
        self.band.set_cutoff_hz(1.25 * cutoff_hz);
    };
    /// The balance, from noise alone (a shaker) to the squares alone.
    metal in 0.0..=1.0 = 0.6 => {
        let [noise, squares] = math::pan_gains(2.0 * metal - 1.0);
        self.blend[0].set(3.4 * noise);
        self.blend[1].set(2.0 * squares);
    };
    /// The velocity above which a plain hit opens the hat.
    open_above in 0.0..=1.0 = 1.0;
}

impl Hats {
    /// Hats whose noise and phases come from `seed`.
    pub fn new(rate: SampleRate, seed: Seed) -> Self {
        let mut rng = seed.stream(1).rng();
        Self {
            params: HatsParams::default(),
            life: Life::new(rate),
            hits: Hits::new(rate),
            squares: SQUARES_HZ.map(|hz| Oscillator::square(rate, hz).with_phase(rng.unit())),
            noise: Noise::white(rate, seed),
            blend: [Smoother::new(rate, 0.0, 0.0..=math::HUGE); 2],
            low_cut: Biquad::high_pass(rate, 0.0).with_q(0.9),
            band: Biquad::band_pass(rate, 0.0).with_q(0.9),
        }
        .with_defaults()
    }

    /// Strikes the open hat, which rings until it dies away or the next hit chokes it.
    pub fn trigger_open(&mut self, velocity: f32) {
        self.strike(velocity, OPEN_LEVEL * LEVEL, self.params.open_decay_s);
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
    /// Strikes the closed hat, or the open one above [`open_above`](Hats::open_above).
    fn trigger(&mut self, velocity: f32) {
        if velocity.min(1.0) > self.params.open_above {
            return self.trigger_open(velocity);
        }
        self.strike(velocity, LEVEL, self.params.decay_s);
    }
}

mono!(Hats, life,
    clear: [hits, blend[0], blend[1], low_cut, band],
    keep: [noise, squares[0], squares[1], squares[2], squares[3], squares[4], squares[5]]);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    /// General MIDI's key for the open hat.
    const OPEN: f32 = 46.0;
    let strike = |hats: &mut Hats, hz, velocity| {
        if hz == dsp_core::units::note_to_hz(OPEN) {
            hats.trigger_open(velocity)
        } else {
            hats.trigger(velocity)
        }
    };
    InstrumentEntry::new("hats", move |rate, seed| Struck { drum: Hats::new(rate, seed), strike })
        .with_description("Closed and open hi-hats that choke")
        .with_trim_db(0.7)
        .with_pitch_and_decay(6_800.0, 0.12)
        .with_clock(ClockRate::X4)
        .in_racks(Hats::new)
        .with_slider(Control::Frequency, Hats::CUTOFF_HZ, |hz| hz)
        .with_knob("metal", "MET", Hats::METAL)
        .with_knob("open_above", "OPN", Hats::OPEN_ABOVE)
        .with_knob("open_decay", "ODK", Hats::OPEN_DECAY_S)
}
