//! A snare after the Roland TR-909: two rounded oscillators for the shell, and noise for the wires.

use crate::DECAY_SPAN;
#[cfg(feature = "alloc")]
use crate::catalog::InstrumentEntry;
use crate::instrument::Drum;
use crate::instrument::part::{Burst, Hit, Hits, Life, audible, fall, glide, mono, rise};
use dsp_core::block::{self, CHUNK};
use dsp_core::{filter::Biquad, math, oscillator::Noise, params, prelude::*};

const LEVEL: f32 = 0.53;
/// A membrane's second mode over its first.
const OVERTONE: f32 = 1.59;

#[derive(Clone, Copy, Debug, Default)]
struct Shell {
    tune_hz: f32,
    time_constant_s: f32,
    level: f32,
}

impl Hit for Shell {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        let cycles = self.tune_hz * (t + 0.7 * glide(t, 0.007));
        let ring = fall(t, self.time_constant_s);
        let modes = math::sin_cycles(cycles) - 0.6 * ring * math::sin_cycles(OVERTONE * cycles);
        self.level * math::tanh(1.8 * ring * modes) * rise(t, 0.0004)
    }
}

/// A tight electronic snare.
///
/// Its controls apply from the next hit on.
#[derive(Clone, Debug)]
pub struct Snare {
    params: SnareParams,
    life: Life,
    shell: Hits<Shell>,
    wires: Hits<Burst>,
    noise: Noise,
    band: [Biquad; 2],
}

params! {
    impl Snare, self.params: SnareParams;

    /// The pitch of the shell.
    tune_hz in 80.0..=800.0 = 185.0;
    /// The time in which the wires fall by 60 dB. The shell is shorter.
    decay_s in 0.05..=2.0 = 0.45;
    /// The balance, from the shell alone (a tom) to the wires alone.
    snap in 0.0..=1.0 = 0.55;
}

impl Snare {
    /// A snare whose wires are noise from `seed`.
    pub fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: SnareParams::default(),
            life: Life::new(rate),
            shell: Hits::new(rate),
            wires: Hits::new(rate),
            noise: Noise::white(rate, seed),
            band: [Biquad::high_pass(rate, 900.0), Biquad::low_pass(rate, 7500.0)],
        }
        .with_defaults()
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let layer = &mut [0.0; CHUNK][..out.len()];
        self.noise.render(out);
        self.band.iter_mut().for_each(|edge| edge.process(out));
        self.wires.render(layer);
        block::multiply(out, layer);
        self.shell.render(layer);
        block::add(out, layer);
    }
}

impl Drum for Snare {
    fn trigger(&mut self, velocity: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.wake();
        let SnareParams { tune_hz, decay_s, .. } = self.params;
        let [shell, wires] =
            math::pan_gains(2.0 * self.params.snap - 1.0).map(|x| x * LEVEL * velocity);
        let time_constant_s = decay_s / DECAY_SPAN;
        self.wires.strike(Burst { level: 2.8 * wires, time_constant_s }, decay_s);
        let shell = Shell { tune_hz, time_constant_s: 0.6 * time_constant_s, level: shell };
        self.shell.strike(shell, decay_s);
        self.life.end_in(decay_s);
    }
}

mono!(Snare, life, clear: [shell, wires, band[0], band[1]], keep: [noise]);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("snare", Snare::new)
        .with_description("A shell and its wires")
        .with_trim_db(1.3)
        .with_pitch_and_decay(185.0, 0.35)
        .with_knob("snap", "SNP", Snare::SNAP)
}
