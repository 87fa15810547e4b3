//! Plays a swarm.

use crate::timbre::Timbre;
use crate::{Particle, Swarm};
use alloc::vec::Vec;
use dsp_core::{block, clip::Clip, math, param_table, prelude::*};

/// What still sounds at the end fades over this share of the whole, and at most this long.
const FADE_SHARE: f64 = 0.2;
const LONGEST_FADE_S: f64 = 0.6;

/// The sound of a [`Swarm`]: its particles mixed at equal power, which is their sum over the root
/// of their count. It lasts as long as the swarm, and what is still ringing then has faded out.
#[derive(Clone, Debug)]
pub struct Burst {
    bank: Timbre,
    particles: Vec<Particle>,
    born: usize,
    frame: u64,
    frames: u64,
    fade_frames: u64,
}

impl Burst {
    /// Prepares to play `swarm`.
    pub fn new(rate: SampleRate, swarm: &Swarm) -> Self {
        let mut particles = swarm.particles().to_vec();
        let gain = 1.0 / libm::sqrtf(particles.len() as f32);
        particles.iter_mut().for_each(|particle| particle.grain.velocity *= gain);
        Self {
            bank: Timbre::new(rate, swarm.config().waveform, most_alive(swarm)),
            particles,
            born: 0,
            frame: 0,
            frames: rate.frames(swarm.seconds()),
            fade_frames: rate.frames((FADE_SHARE * swarm.seconds()).min(LONGEST_FADE_S)),
        }
    }

    /// Sounds each particle as a grain of `clip`, in place of a tone. One at `root_hz` has the
    /// clip's own pitch. They are taken from all over the clip.
    #[must_use]
    pub fn with_clip(mut self, clip: &Clip, root_hz: f32) -> Self {
        self.bank.take_clip(clip, root_hz);
        self
    }

    /// Starts those that are due, and returns the frame of the next birth or the end.
    fn start_due(&mut self) -> u64 {
        while let Some(particle) = self.particles.get(self.born) {
            let birth = self.sample_rate().frames(particle.birth_s);
            if birth > self.frame {
                return birth.min(self.frames);
            }
            self.bank.play(particle.grain);
            self.born += 1;
        }
        self.frames
    }

    /// Fades a piece that starts at the present frame, if it is near the end.
    fn fade(&self, piece: &mut [f32]) {
        let after = self.frames - 1 - self.frame;
        let slope = 1.0 / self.fade_frames as f32;
        for (i, x) in
            piece.iter_mut().enumerate().skip(after.saturating_sub(self.fade_frames) as usize)
        {
            *x *= math::smoothstep((after - i as u64) as f32 * slope);
        }
    }
}

/// A bound on how many sound at once: the most births within the longest life.
fn most_alive(swarm: &Swarm) -> usize {
    // A bank keeps a grain to the end of a chunk, which is 8 ms at the lowest rate.
    let longest_s = f64::from(swarm.config().lifetime_range_s[1]) + 0.01;
    let particles = swarm.particles();
    let alive = |(index, newest): (usize, &Particle)| {
        index + 1 - particles.partition_point(|old| old.birth_s + longest_s < newest.birth_s)
    };
    particles.iter().enumerate().map(alive).max().unwrap_or(0)
}

param_table! { impl Burst, self; }

impl Processor for Burst {
    fn sample_rate(&self) -> SampleRate {
        self.bank.sample_rate()
    }

    fn reset(&mut self) {
        self.bank.reset();
        (self.born, self.frame) = (0, 0);
    }

    fn is_idle(&self) -> bool {
        self.is_finished()
    }
}

impl StereoSource for Burst {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        let mut done = 0;
        while done < left.len() && self.frame < self.frames {
            let frames = (self.start_due() - self.frame).min((left.len() - done) as u64) as usize;
            let (left, right) = (&mut left[done..][..frames], &mut right[done..][..frames]);
            self.bank.render(left, right);
            self.fade(left);
            self.fade(right);
            self.frame += frames as u64;
            done += frames;
        }
        left[done..].fill(0.0);
        right[done..].fill(0.0);
    }

    fn remaining_frames(&self) -> Option<u64> {
        Some(self.frames - self.frame)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Emission, ParticleConfig};
    use dsp_core::testing::{self, Conformance, RATE};

    #[test]
    fn it_keeps_the_five_promises() {
        for config in [ParticleConfig::collision(), ParticleConfig::dissolve()] {
            let swarm = Swarm::new(&config, 0.3, Seed(2)).unwrap();
            Conformance::stereo_source(move |rate| Burst::new(rate, &swarm))
                .stop(|_| ())
                .seconds(0.35)
                .lowest_rate_hz(22_050)
                .check();
        }
    }

    #[test]
    fn a_hundred_times_the_particles_have_the_same_power() {
        let power = |base_spawn_rate| {
            let config = ParticleConfig { base_spawn_rate, ..ParticleConfig::rain() };
            let swarm = Swarm::new(&config, 10.0, Seed(5)).unwrap();
            let audio = testing::render_stereo(&mut Burst::new(RATE, &swarm), 10.0);
            testing::rms(&audio.concat())
        };
        testing::assert_near(power(0.1) / power(0.001), 1.0, 0.1);
    }

    #[test]
    fn particles_that_outlive_the_event_fade_to_zero() {
        let config = ParticleConfig {
            emission: Emission::Steady { density: 1.0 },
            lifetime_range_s: [9.0, 9.0],
            ..ParticleConfig::default()
        };
        let mut burst = Burst::new(RATE, &Swarm::new(&config, 1.0, Seed(0)).unwrap());
        let [left, _] = testing::render_stereo(&mut burst, 1.0);
        assert!(burst.is_finished() && testing::rms(&left[36_000..38_000]) > 0.1);
        assert!(block::peak(&left[47_900..]) < 1e-3 && left[47_999] == 0.0);
    }
}
