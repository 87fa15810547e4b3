//! Particles without end, at a density that changes live.

use crate::swarm::{BIRTHS, GRAINS, GUIDE};
use crate::timbre::Timbre;
use crate::{ParticleConfig, PitchGuide, Unguided};
use dsp_core::config::ConfigError;
use dsp_core::{Rng, block, clip::Clip, math, param_table, prelude::*};

/// An endless Poisson stream of particles: rain, chimes, a crowd of insects.
///
/// It mixes at equal power: once particles overlap, a higher density sounds thicker, not louder.
#[derive(Clone, Debug)]
pub struct Cloud {
    config: ParticleConfig,
    seed: Seed,
    bank: Timbre,
    density: f32,
    births: Rng,
    grains: Rng,
    choices: Rng,
    frame: u64,
    /// The next birth comes when the rate, summed from `since_s` on, reaches `wait`.
    since_s: f64,
    wait: f64,
}

param_table! {
    impl Cloud, self;

    /// The density of births, from 0 to 1.
    density in 0.0..=1.0 = 0.25 => self.density;
}

impl Cloud {
    /// A cloud that starts at the mean density of `config`'s emission.
    ///
    /// # Errors
    /// If a field of `config` is out of range.
    pub fn new(rate: SampleRate, config: &ParticleConfig, seed: Seed) -> Result<Self, ConfigError> {
        config.validate()?;
        // The count alive is Poisson too, so six deviations of room are all but never used up.
        let alive = config.mean_alive(1.0);
        let capacity = (alive + 6.0 * libm::sqrtf(alive)) as usize + 8;
        let mut cloud = Self {
            config: config.clone(),
            seed,
            bank: Timbre::new(rate, config.waveform, capacity),
            density: config.emission.mean_density(),
            births: seed.rng(),
            grains: seed.rng(),
            choices: seed.rng(),
            frame: 0,
            since_s: 0.0,
            wait: 0.0,
        };
        cloud.reset();
        Ok(cloud)
    }

    /// As [`Burst::with_clip`](crate::Burst::with_clip).
    #[must_use]
    pub fn with_clip(mut self, clip: &Clip, root_hz: f32) -> Self {
        self.bank.take_clip(clip, root_hz);
        self
    }

    /// Sets the density, clamped to 0..=1.
    #[must_use]
    pub fn with_density(mut self, density: f32) -> Self {
        self.set_density(density);
        self
    }

    /// Sets the density of births from the next frame on, clamped to 0..=1. At 0 the cloud rings
    /// out.
    pub fn set_density(&mut self, density: f32) {
        let density = math::clamp_or(density, 0.0..=1.0, self.density);
        if density != self.density {
            let now_s = self.sample_rate().seconds(self.frame);
            self.wait = (self.wait - (now_s - self.since_s) * self.births_per_s()).max(0.0);
            (self.since_s, self.density) = (now_s, density);
        }
    }

    /// How many particles are sounding.
    pub fn alive(&self) -> usize {
        self.bank.alive()
    }

    /// Renders, and lets `guide` choose the pitch of each particle as it is born.
    pub fn render_guided(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        guide: &mut (impl PitchGuide + ?Sized),
    ) {
        let (left, right) = block::same_length(left, right);
        let mut done = 0;
        while done < left.len() {
            let frames = (self.start_due(guide) - self.frame).min((left.len() - done) as u64);
            let piece = done..done + frames as usize;
            done = piece.end;
            self.bank.render(&mut left[piece.clone()], &mut right[piece]);
            self.frame += frames;
        }
    }

    fn births_per_s(&self) -> f64 {
        self.config.births_per_s(self.density).into()
    }

    /// Starts those that are due, and returns the frame of the next birth.
    fn start_due(&mut self, guide: &mut (impl PitchGuide + ?Sized)) -> u64 {
        while self.births_per_s() > 0.0 {
            let birth_s = self.since_s + self.wait / self.births_per_s();
            let birth = self.sample_rate().frames(birth_s);
            if birth > self.frame {
                return birth;
            }
            let mut grain = self.config.draw(&mut self.grains);
            let (span_s, reach_hz) = (grain.loud_span_s(birth_s), self.config.reach_hz());
            grain.hz = guide.ask(span_s, grain.hz, reach_hz, &mut self.choices);
            grain.velocity /= libm::sqrtf(self.config.mean_alive(self.density).max(1.0));
            self.bank.play(grain);
            (self.since_s, self.wait) = (birth_s, self.births.exponential().into());
        }
        u64::MAX
    }
}

impl Processor for Cloud {
    fn sample_rate(&self) -> SampleRate {
        self.bank.sample_rate()
    }

    fn reset(&mut self) {
        self.bank.reset();
        [self.births, self.grains, self.choices] =
            [BIRTHS, GRAINS, GUIDE].map(|stream| self.seed.stream(stream).rng());
        (self.frame, self.since_s, self.wait) = (0, 0.0, self.births.exponential().into());
    }

    fn is_idle(&self) -> bool {
        self.births_per_s() == 0.0 && self.bank.is_idle()
    }
}

impl StereoSource for Cloud {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.render_guided(left, right, &mut Unguided);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::ops::RangeInclusive;
    use dsp_core::testing::{self, Conformance, RATE};

    #[test]
    fn its_table_is_sound() {
        let cloud = || Cloud::new(RATE, &ParticleConfig::default(), Seed(1)).unwrap();
        assert_eq!(cloud().density(), Cloud::DENSITY.default);
        testing::check_params(cloud);
    }

    struct Counter(u32);

    impl PitchGuide for Counter {
        fn choose_hz(&mut self, wanted_hz: f32, _: RangeInclusive<f32>, _: &mut Rng) -> f32 {
            self.0 += 1;
            wanted_hz
        }
    }

    #[test]
    fn it_keeps_the_five_promises() {
        let config = ParticleConfig::clicks();
        Conformance::stereo_source(move |rate| Cloud::new(rate, &config, Seed(4)).unwrap())
            .params()
            .range(Cloud::DENSITY, 0.2..=1.0)
            .stop(|cloud| cloud.set_density(0.0))
            .lowest_rate_hz(16_000)
            .check();
    }

    #[test]
    fn births_follow_a_density_that_moves_on_every_block_at_any_rate() {
        for rate_hz in [22_050, 48_000, 384_000] {
            let rate = SampleRate::new(rate_hz).unwrap();
            let mut cloud = Cloud::new(rate, &ParticleConfig::rain(), Seed(0)).unwrap();
            let (mut births, blocks) = (Counter(0), 20 * rate_hz / 50);
            for block in 0..blocks {
                cloud.set_density(block as f32 / blocks as f32);
                cloud.render_guided(&mut [0.0; 50], &mut [0.0; 50], &mut births);
            }
            testing::assert_near(births.0, 20.0 * 0.5 * 441.0, 200.0);
        }
    }

    #[test]
    fn a_denser_cloud_is_no_louder() {
        let level = |density| {
            let cloud = Cloud::new(RATE, &ParticleConfig::clicks(), Seed(1)).unwrap();
            testing::rms(&testing::render_stereo(&mut cloud.with_density(density), 10.0).concat())
        };
        testing::assert_near(level(1.0) / level(0.1), 1.0, 0.1);
    }
}
