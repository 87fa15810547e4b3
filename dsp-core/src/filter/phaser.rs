//! Notches that sweep, from a chain of all-pass filters mixed with its input.

use crate::block::{self, CHUNK};
use crate::modulation::{Lfo, LfoShape};
use crate::{Smoother, math, params, prelude::*, simd};

const STAGES: usize = 6;

/// A six-stage phaser, with three notches. The sides sweep a quarter of a cycle apart.
///
/// Its feedback is solved without a delay, so it sounds the same from 16 kHz up.
#[derive(Clone, Debug)]
pub struct Phaser {
    params: PhaserParams,
    lfos: [Lfo; 2],
    /// The centre and the depth in octaves, the feedback and the mix.
    glides: [Smoother; 4],
    states: [[f32; 2]; STAGES],
}

params! {
    impl Phaser, self.params: PhaserParams;

    /// Sweeps a second.
    rate_hz in 0.01..=10.0 = 0.4 => self.lfos.iter_mut().for_each(|lfo| lfo.set_frequency_hz(rate_hz));
    /// Where the middle notch lies at rest.
    centre_hz in 50.0..=8_000.0 = 700.0 => self.glides[0].set(math::log2(centre_hz));
    /// How far it sweeps each way.
    depth_octaves in 0.0..=4.0 = 1.5 => self.glides[1].set(depth_octaves);
    /// Sharpens the peaks between the notches or, if negative, peaks in their place.
    feedback in -0.9..=0.9 = 0.4 => self.glides[2].set(feedback);
    /// The notches are deepest at 0.5.
    mix in 0.0..=1.0 = 0.5 => self.glides[3].set(mix);
}

impl Phaser {
    /// A slow, even sweep.
    pub fn new(rate: SampleRate) -> Self {
        let lfos = [0.0, 0.25].map(|phase| Lfo::new(rate, LfoShape::Sine, 0.0).with_phase(phase));
        let glides = [Smoother::new(rate, 0.0, -16.0..=16.0); 4];
        Self { params: PhaserParams::default(), lfos, glides, states: Default::default() }
            .with_defaults()
    }

    #[inline(always)]
    fn process_chunk(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (frames, per_hz) = (left.len(), 1.0 / self.sample_rate().hz());
        let ([mut tunings, mut wet], mut controls) = ([[[0.0; CHUNK]; 2]; 2], [[0.0; CHUNK]; 4]);
        self.glides
            .iter_mut()
            .zip(&mut controls)
            .for_each(|(glide, out)| glide.fill(&mut out[..frames]));
        let [centre, depth, feedback, mix] = &controls;
        for (lfo, tuning) in self.lfos.iter_mut().zip(&mut tunings) {
            lfo.render(&mut tuning[..frames]);
            for i in 0..CHUNK {
                let (sin, cos) = math::tan_pi_ratio(
                    (math::exp2(centre[i] + depth[i] * tuning[i]) * per_hz).min(0.45),
                );
                tuning[i] = (sin - cos) / (sin + cos);
            }
        }
        block::sanitize(left);
        block::sanitize(right);
        let mut states = self.states;
        for i in 0..frames {
            for (side, input) in [left[i], right[i]].into_iter().enumerate() {
                // A stage gives `a` times its input, and (1 - a) times its state.
                let a = tunings[side][i];
                let ringing =
                    states.iter().fold(0.0, |sum, state| a * sum + (1.0 - a) * state[side]);
                let cube = a * a * a;
                let mut x = (input + feedback[i] * ringing) / (1.0 - feedback[i] * cube * cube);
                for state in &mut states {
                    let held = state[side];
                    (x, state[side]) =
                        (a * x + (1.0 - a) * held, math::sanitize((1.0 + a) * x - a * held));
                }
                wet[side][i] = x;
            }
        }
        self.states = states;
        for (out, wet) in [left, right].into_iter().zip(&wet) {
            for (i, x) in out.iter_mut().enumerate().take(CHUNK) {
                // Feedback adds power, which this takes back.
                *x = math::sanitize(math::lerp(
                    *x,
                    wet[i] * (1.0 - 0.6 * feedback[i] * feedback[i]),
                    mix[i],
                ));
            }
        }
    }
}

impl Processor for Phaser {
    fn sample_rate(&self) -> SampleRate {
        self.lfos[0].sample_rate()
    }

    fn reset(&mut self) {
        self.lfos.iter_mut().for_each(Lfo::reset);
        self.glides.iter_mut().for_each(Smoother::reset);
        self.states = Default::default();
    }

    fn is_idle(&self) -> bool {
        self.states == [[0.0; 2]; STAGES]
    }
}

impl StereoEffect for Phaser {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        simd::vectorize(
            #[inline(always)]
            || {
                for (left, right) in block::stereo_chunks(left, right) {
                    self.process_chunk(left, right);
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn at_rest_its_notches_lie_where_six_stages_turn_by_half_a_cycle() {
        check_params(|| Phaser::new(RATE));
        let gain_db = |hz: f64, feedback| {
            let mut phaser = Phaser::new(RATE)
                .with_centre_hz(300.0)
                .with_depth_octaves(0.0)
                .with_feedback(feedback);
            let mut left = sine(RATE, hz, 1.0, 0.5);
            phaser.process(&mut left, &mut [0.0; 24_000]);
            Spectrum::new(RATE, &left).tone_db(hz)
        };
        let hz = |degrees: f64| 300.0 * (degrees / 12.0).to_radians().tan();
        assert!([180.0, 540.0, 900.0].into_iter().all(|turn| gain_db(hz(turn), 0.0) < -45.0));
        assert_near(gain_db(hz(360.0), 0.0), 0.0, 0.01);
        assert_near(gain_db(hz(360.0), 0.5), 20.0 * 1.35_f64.log10(), 0.01);
    }
}
