//! A comb that sweeps, as when a thumb slows one of two tapes.

use super::Delay;
use crate::block::{self, CHUNK};
use crate::modulation::{Lfo, LfoShape};
use crate::{Smoother, math, params, prelude::*};

/// A short delay that moves evenly in pitch. The sides sweep a quarter of a cycle apart.
#[derive(Clone, Debug)]
pub struct Flanger {
    params: FlangerParams,
    sides: [(Lfo, Delay); 2],
    /// The delay at rest and the depth, in octaves.
    glides: [Smoother; 2],
}

params! {
    impl Flanger, self.params: FlangerParams;

    /// Sweeps a second.
    rate_hz in 0.01..=10.0 = 0.2 => self.sides.iter_mut().for_each(|(lfo, _)| lfo.set_frequency_hz(rate_hz));
    /// The delay at rest. The notches lie one over this apart.
    delay_s in 0.0005..=0.01 = 0.002 => self.glides[0].set(math::log2(delay_s));
    /// How far the notches sweep each way.
    depth_octaves in 0.0..=2.0 = 1.2 => self.glides[1].set(depth_octaves);
    /// Makes the comb ring. If negative, it sounds hollow.
    feedback in -0.95..=0.95 = 0.5 => self.sides.iter_mut().for_each(|(_, delay)| delay.set_feedback(feedback));
    /// The notches are deepest near 0.5.
    mix in 0.0..=1.0 = 0.5 => self.sides.iter_mut().for_each(|(_, delay)| delay.set_mix(mix));
}

impl Flanger {
    /// A slow sweep around 2 ms.
    pub fn new(rate: SampleRate) -> Self {
        let side =
            |phase| (Lfo::new(rate, LfoShape::Sine, 0.0).with_phase(phase), Delay::new(rate, 0.04));
        let glides = [Smoother::new(rate, 0.0, -16.0..=16.0).with_time_s(0.1); 2];
        Self { params: FlangerParams::default(), sides: [0.0, 0.25].map(side), glides }
            .with_defaults()
    }
}

impl Processor for Flanger {
    fn sample_rate(&self) -> SampleRate {
        self.sides[0].0.sample_rate()
    }

    fn reset(&mut self) {
        self.glides.iter_mut().for_each(Smoother::reset);
        for (lfo, delay) in &mut self.sides {
            lfo.reset();
            delay.set_time_s(self.params.delay_s);
            delay.reset();
        }
    }

    fn is_idle(&self) -> bool {
        self.sides.iter().all(|(_, delay)| delay.is_idle())
    }
}

impl StereoEffect for Flanger {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in block::stereo_chunks(left, right) {
            let ([mut centre, mut depth, mut times], frames) = ([[0.0; CHUNK]; 3], left.len());
            self.glides[0].fill(&mut centre[..frames]);
            self.glides[1].fill(&mut depth[..frames]);
            for ((lfo, delay), out) in self.sides.iter_mut().zip([left, right]) {
                lfo.render(&mut times[..frames]);
                for i in 0..CHUNK {
                    times[i] = math::exp2(centre[i] + depth[i] * times[i]);
                }
                delay.process_modulated(out, &times[..frames]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn a_notch_moves_an_octave_down_as_the_delay_doubles() {
        check_params(|| Flanger::new(RATE));
        // The left starts at rest, and the right at the end of the sweep.
        let levels = |hz| {
            let mut sides = [(); 2].map(|()| sine(RATE, hz, 1.0, 0.1));
            let [left, right] = &mut sides;
            Flanger::new(RATE)
                .with_rate_hz(0.01)
                .with_depth_octaves(1.0)
                .with_feedback(0.0)
                .process(left, right);
            sides.map(|side| rms(&side[2_400..]))
        };
        assert!(levels(250.0)[0] < 0.01 && levels(250.0)[1] > 0.7 && levels(125.0)[1] < 0.01);
    }
}
