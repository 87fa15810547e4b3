//! Clicks at random times, as dust on a record or a Geiger counter makes them.

use crate::{Rng, params, prelude::*};

/// Times are in fixed point, so that long ones pass exactly.
const ONE: i64 = 1 << 40;

fn fixed(time: f32) -> i64 {
    (time * ONE as f32) as i64
}

/// Pulses of random height, from 0.5 to 1, at the times of a Poisson process.
///
/// A pulse has a width in seconds, so its times and its spectrum are the same at every rate.
#[derive(Clone, Debug)]
pub struct RandomImpulses {
    params: ImpulseParams,
    rate: SampleRate,
    seed: Seed,
    rng: Rng,
    /// What is left of the pulse and then of the dead time, in frames, and of the wait, in means.
    left: [i64; 3],
    height: f32,
    means_a_frame: i64,
}

params! {
    impl RandomImpulses, self.params: ImpulseParams;

    /// The mean count in a second, without dead time.
    density_hz in 0.1..=10_000.0 = 20.0 => self.means_a_frame = fixed(density_hz / self.rate.hz());
    /// How long each lasts.
    width_s in 0.00002..=0.01 = 0.0001;
    /// How long after each no other can come.
    dead_time_s in 0.0..=1.0 = 0.0;
}

impl RandomImpulses {
    /// Pulses of 0.1 ms.
    pub fn new(rate: SampleRate, density_hz: f32, seed: Seed) -> Self {
        Self {
            params: ImpulseParams::default(),
            rate,
            seed,
            rng: seed.rng(),
            left: [0; 3],
            means_a_frame: 0,
            height: 0.0,
        }
        .with_defaults()
        .with_density_hz(density_hz)
    }

    /// Starts a pulse on the next frame.
    pub fn trigger(&mut self) {
        let [width, dead] =
            [self.params.width_s, self.params.dead_time_s].map(|seconds| seconds * self.rate.hz());
        (self.left, self.height) =
            ([width, dead, self.rng.exponential()].map(fixed), self.rng.uniform(0.5..=1.0));
    }

    /// The next sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn tick(&mut self) -> f32 {
        match &mut self.left {
            [0, 0, wait] if *wait >= self.means_a_frame => *wait -= self.means_a_frame,
            [0, dead @ (ONE..), _] => *dead -= ONE,
            _ => return self.pulse(),
        }
        0.0
    }

    /// The mean of a frame in which something happens.
    fn pulse(&mut self) -> f32 {
        let (mut frame, mut area, share) = (ONE, 0.0, |time: i64| time as f32 / ONE as f32);
        loop {
            let [pulse, dead, wait] = &mut self.left;
            area += self.height * share(frame.min(*pulse));
            for time in [pulse, dead] {
                let passed = frame.min(*time);
                (*time, frame) = (*time - passed, frame - passed);
            }
            *wait -= fixed(share(frame) * share(self.means_a_frame));
            if *wait >= 0 {
                return area;
            }
            frame = fixed(share(-*wait) / share(self.means_a_frame));
            self.trigger();
        }
    }
}

impl Processor for RandomImpulses {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.rng = self.seed.rng();
        self.left = [0, 0, fixed(self.rng.exponential())];
    }

    fn is_idle(&self) -> bool {
        false
    }
}

impl Source for RandomImpulses {
    fn render(&mut self, out: &mut [f32]) {
        out.fill_with(|| self.tick());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn it_keeps_the_promises_but_for_the_clicks_that_it_is_for() {
        check_params(|| RandomImpulses::new(RATE, 20.0, Seed(1)));
        Conformance::source(|rate| RandomImpulses::new(rate, 500.0, Seed(1)))
            .random()
            .control("density", 300.0..=900.0, RandomImpulses::set_density_hz)
            .check();
    }

    #[test]
    fn the_count_is_that_of_a_counter_with_dead_time() {
        for dead_s in [0.0, 0.01] {
            let out = render(
                &mut RandomImpulses::new(RATE, 100.0, Seed(1)).with_dead_time_s(dead_s),
                60.0,
            );
            let count = out.windows(2).filter(|pair| pair[0] == 0.0 && pair[1] > 0.0).count();
            assert_near(count as f64 / 60.0 * f64::from(0.0101 + dead_s), 1.0, 0.04);
        }
    }
}
