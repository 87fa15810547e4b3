//! What a particle sounds like: a tone, or a piece of a recording.

use crate::{Grain, GrainBank};
use dsp_core::clip::{Clip, ClipGrain, ClipGrains};
use dsp_core::{math, prelude::*};

/// Steps of the golden ratio spread any number of grains evenly over a clip.
const GOLDEN_STEP: u32 = 0x9E37_79B9;
const FADE_S: f32 = 0.005;

#[derive(Clone, Debug)]
pub(crate) struct Timbre {
    tones: GrainBank,
    capacity: usize,
    recorded: Option<Recorded>,
}

#[derive(Clone, Debug)]
struct Recorded {
    grains: ClipGrains,
    root_hz: f32,
    place: u32,
}

impl Timbre {
    pub(crate) fn new(
        rate: SampleRate,
        waveform: dsp_core::oscillator::Waveform,
        capacity: usize,
    ) -> Self {
        Self { tones: GrainBank::new(rate, waveform, capacity), capacity, recorded: None }
    }

    pub(crate) fn take_clip(&mut self, clip: &Clip, root_hz: f32) {
        let grains = ClipGrains::new(self.sample_rate(), clip, self.capacity);
        self.recorded = Some(Recorded {
            grains,
            root_hz: math::clamp_or(root_hz, 10.0..=2e4, 440.0),
            place: 0,
        });
    }

    pub(crate) fn play(&mut self, grain: Grain) {
        let Some(Recorded { grains, root_hz, place }) = &mut self.recorded else {
            self.tones.play(grain);
            return;
        };
        let mut piece = ClipGrain::new(*place as f32 / math::CYCLE, grain.lifetime_s);
        (piece.speed, piece.gain, piece.pan) = (grain.hz / *root_hz, grain.velocity, grain.pan);
        (piece.fade_s, piece.decay_rate) = (FADE_S, grain.decay_rate);
        *place = place.wrapping_add(GOLDEN_STEP);
        grains.play(piece);
    }

    pub(crate) fn alive(&self) -> usize {
        self.recorded
            .as_ref()
            .map_or_else(|| self.tones.alive(), |recorded| recorded.grains.alive())
    }
}

impl Processor for Timbre {
    fn sample_rate(&self) -> SampleRate {
        self.tones.sample_rate()
    }

    fn reset(&mut self) {
        self.tones.reset();
        if let Some(recorded) = &mut self.recorded {
            recorded.grains.reset();
            recorded.place = 0;
        }
    }

    fn is_idle(&self) -> bool {
        self.recorded
            .as_ref()
            .map_or_else(|| self.tones.is_idle(), |recorded| recorded.grains.is_idle())
    }
}

impl StereoSource for Timbre {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        match &mut self.recorded {
            Some(recorded) => recorded.grains.render(left, right),
            None => self.tones.render(left, right),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Burst, Cloud, ParticleConfig, Swarm};
    use dsp_core::{clip::Clip, prelude::*, testing::*};

    #[test]
    fn grains_of_a_clip_are_transposed_from_its_root_to_each_particles_pitch() {
        let clip = Clip::new(48_000, sine(RATE, 1_000.0, 1.0, 3.0), None).unwrap();
        let config = ParticleConfig { pitch_range_hz: [330.0; 2], ..ParticleConfig::default() };
        let mut burst =
            Burst::new(RATE, &Swarm::new(&config, 1.0, Seed(1)).unwrap()).with_clip(&clip, 220.0);
        let mut cloud = Cloud::new(RATE, &config, Seed(1)).unwrap().with_clip(&clip, 220.0);
        for [left, _] in [render_stereo(&mut burst, 1.0), render_stereo(&mut cloud, 1.0)] {
            assert_near(Spectrum::new(RATE, &left).peak_hz(100.0..9e3), 1_500.0, 3.0);
        }
    }
}
