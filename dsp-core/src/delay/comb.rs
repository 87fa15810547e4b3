//! The comb and the all-pass of Schroeder's reverberators (1962): a delay in a loop, beside its input.

use super::Delay;
use crate::block::{self, CHUNK};
use crate::{Smoother, params, prelude::*};

#[derive(Clone, Debug)]
struct Paths {
    delay: Delay,
    /// The gains of the input and of the loop's output.
    gains: [Smoother; 2],
}

impl Paths {
    fn new(rate: SampleRate, max_time_s: f32) -> Self {
        Self {
            delay: Delay::new(rate, max_time_s).with_mix(1.0),
            gains: [Smoother::new(rate, 0.0, -1.0..=1.0); 2],
        }
    }

    fn set(&mut self, feedback: f32, [dry, wet]: [f32; 2]) {
        self.delay.set_feedback(feedback);
        self.gains[0].set(dry);
        self.gains[1].set(wet);
    }
}

macro_rules! effect {
    ($type:ty) => {
        impl $type {
            /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
            #[inline(always)]
            pub fn process_sample(&mut self, input: f32) -> f32 {
                let (Paths { delay, gains: [dry, wet] }, input) =
                    (&mut self.paths, crate::math::sanitize(input));
                input * dry.tick() + delay.process_sample(input) * wet.tick()
            }
        }

        impl Processor for $type {
            fn sample_rate(&self) -> SampleRate {
                self.paths.delay.sample_rate()
            }

            fn reset(&mut self) {
                self.paths.delay.reset();
                self.paths.gains.iter_mut().for_each(Smoother::reset);
            }

            fn is_idle(&self) -> bool {
                self.paths.delay.is_idle()
            }
        }

        impl Effect for $type {
            fn process(&mut self, block: &mut [f32]) {
                if let [sample] = block {
                    return *sample = self.process_sample(*sample);
                }
                let Paths { delay, gains: [dry_gain, wet_gain] } = &mut self.paths;
                for dry in block.chunks_mut(CHUNK) {
                    let wet = &mut [0.0; CHUNK][..dry.len()];
                    block::sanitize(dry);
                    wet.copy_from_slice(dry);
                    delay.process(wet);
                    dry_gain.multiply(dry);
                    wet_gain.multiply(wet);
                    block::add(dry, wet);
                }
            }
        }
    };
}

/// Peaks at every multiple of a pitch. Noise keeps its power.
#[derive(Clone, Debug)]
pub struct CombFilter {
    params: CombParams,
    paths: Paths,
}

params! {
    impl CombFilter, self.params: CombParams;

    /// The gap between the peaks.
    frequency_hz in 20.0..=4_000.0 = 220.0 => self.paths.delay.set_time_s(1.0 / frequency_hz);
    /// How sharp they are. If negative, they lie half way between the multiples.
    feedback in -0.99..=0.99 = 0.7 => {
        let level = libm::sqrtf(1.0 - feedback * feedback);
        self.paths.set(feedback, [level, level * feedback]);
    };
}

impl CombFilter {
    /// A comb with a feedback of 0.7.
    pub fn new(rate: SampleRate, hz: f32) -> Self {
        let paths = Paths::new(rate, 1.0 / Self::FREQUENCY_HZ.min);
        Self { params: CombParams::default(), paths }.with_defaults().with_frequency_hz(hz)
    }
}

effect!(CombFilter);

/// Smears a sound in time, and leaves the level of every frequency alone.
#[derive(Clone, Debug)]
pub struct AllPassFilter {
    params: AllPassParams,
    paths: Paths,
}

params! {
    impl AllPassFilter, self.params: AllPassParams;

    /// The time between its echoes. It is kept to whole frames, at which no treble is lost.
    time_s in 0.00025..=0.1 = 0.005 => {
        let rate = self.sample_rate();
        self.paths.delay.set_time_s(rate.frames(time_s) as f32 / rate.hz());
    };
    /// The gain from one echo to the next.
    feedback in -0.95..=0.95 = 0.6 => self.paths.set(feedback, [-feedback, 1.0 - feedback * feedback]);
}

impl AllPassFilter {
    /// An all-pass with a feedback of 0.6.
    pub fn new(rate: SampleRate, time_s: f32) -> Self {
        let paths = Paths::new(rate, Self::TIME_S.max);
        Self { params: AllPassParams::default(), paths }.with_defaults().with_time_s(time_s)
    }
}

effect!(AllPassFilter);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn a_comb_has_the_peaks_and_dips_of_its_closed_form() {
        check_params(|| CombFilter::new(RATE, 220.0));
        for (hz, loop_gain) in [(400, 0.6_f64), (1_200, 0.6), (600, -0.6)] {
            let got = gain_db_at(&mut CombFilter::new(RATE, 400.0).with_feedback(0.6), hz);
            assert_near(got, 20.0 * (0.8 / (1.0 - loop_gain)).log10(), 0.01);
        }
    }

    #[test]
    fn an_all_pass_is_flat_and_echoes() {
        check_params(|| AllPassFilter::new(RATE, 0.005));
        for hz in [50, 333, 5_021, 19_000] {
            assert_near(gain_db_at(&mut AllPassFilter::new(RATE, 0.00123), hz), 0.0, 0.01);
        }
        assert_near(
            process(&mut AllPassFilter::new(RATE, 0.001), &impulse(100))[96],
            0.64 * 0.6,
            1e-4,
        );
    }
}
