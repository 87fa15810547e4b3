//! What every voice has: a pitch that can slide, and an amplifier behind a gate.

use super::Life;
use dsp_core::{Smoother, block::CHUNK, math, modulation::Adsr, prelude::*, simd};

const LOWEST_HZ: f32 = 16.0;
/// As a share of the rate.
const HIGHEST: f32 = 0.45;

#[derive(Clone, Debug)]
pub(crate) struct Key {
    pub(crate) life: Life,
    /// The last stage of a voice, so that the voice ends when this does.
    pub(crate) amp: Adsr,
    pub(crate) release_s: f32,
    hz: f32,
    /// Where a bend starts and ends, in octaves from `hz`.
    bend: [f32; 2],
    /// From 1 at the start of a bend to 0 at its end.
    bend_left: Smoother,
}

impl Key {
    pub(crate) fn new(amp: Adsr, release_s: f32) -> Self {
        let rate = amp.sample_rate();
        let bend_left = Smoother::new(rate, 0.0, 0.0..=1.0);
        Self { life: Life::new(rate), amp, release_s, hz: 110.0, bend: [0.0; 2], bend_left }
    }

    pub(crate) fn hz(&self) -> f32 {
        self.hz
    }

    /// `hz` within the range of a voice, or the present pitch if it is NaN.
    pub(crate) fn playable_hz(&self, hz: f32) -> f32 {
        math::clamp_or(hz, LOWEST_HZ..=HIGHEST * self.life.rate.hz(), self.hz)
    }

    pub(crate) fn set_hz(&mut self, hz: f32) {
        self.hz = self.playable_hz(hz);
    }

    /// Opens the gate, with `level` as the amplifier's peak.
    pub(crate) fn press(&mut self, level: f32) {
        self.amp.gate_on(level);
        self.life.hold();
    }

    pub(crate) fn release(&mut self) {
        if self.life.is_held() {
            self.amp.fade_out(self.release_s);
            self.life.end_in(self.release_s);
        }
    }

    /// How far the pitch is bent now, in octaves.
    pub(crate) fn bent_octaves(&self) -> f32 {
        octaves(self.bend, self.bend_left.value())
    }

    /// Bends between two offsets in octaves, fast at first, as a capacitor charges.
    pub(crate) fn bend(&mut self, from: f32, to: f32, seconds: f32) {
        self.bend = [from, to];
        self.bend_left.set_time_s(seconds);
        self.bend_left.jump(1.0);
        self.bend_left.set(0.0);
    }

    /// Slides from the pitch that is sounding to `hz`.
    pub(crate) fn slide(&mut self, hz: f32, seconds: f32) {
        let old_hz = self.hz;
        self.set_hz(hz);
        self.bend(self.bent_octaves() + math::log2(old_hz / self.hz), 0.0, seconds);
    }

    /// The pitch of each of the next `frames`, at most a chunk, in hertz.
    pub(crate) fn pitch(&mut self, frames: usize) -> [f32; CHUNK] {
        let Self { hz, bend, .. } = *self;
        let mut pitch = [hz * math::exp2(bend[1]); CHUNK];
        if self.bend_left.is_gliding() {
            simd::vectorize(
                #[inline(always)]
                || {
                    self.bend_left.fill(&mut pitch[..frames]);
                    pitch[..frames]
                        .iter_mut()
                        .for_each(|x| *x = hz * math::exp2(octaves(bend, *x)));
                },
            );
        }
        pitch
    }

    /// Applies the amplifier to at most a chunk of two channels.
    pub(crate) fn amplify(&mut self, left: &mut [f32], right: &mut [f32]) {
        let level = &mut [0.0; CHUNK][..left.len()];
        self.amp.render(level);
        dsp_core::block::multiply(left, level);
        dsp_core::block::multiply(right, level);
    }

    pub(crate) fn reset(&mut self) {
        self.life.reset();
        self.amp.reset();
        self.bend = [0.0; 2];
        self.bend_left.reset();
    }
}

#[inline(always)]
fn octaves([from, to]: [f32; 2], left: f32) -> f32 {
    math::lerp(to, from, left * left * left)
}
