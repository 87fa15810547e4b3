//! A guide that listens to music as it plays.

use super::LandscapeGuide;
use core::ops::RangeInclusive;
use dsp_core::{Rng, SampleRate, block::CHUNK};
use dsp_particles::PitchGuide;
use dsp_psychoacoustics::{HearingConfig, Landscape, Listener};

/// Harmony moves slowly, so this can be four times a listener's usual hop.
pub(super) const HOP_S: f32 = 0.04;
/// Long enough to hear through a drum, and short enough to follow a change of chord.
const MEMORY_S: f32 = 0.25;

/// Chooses pitches that fit what it has just heard. It allocates only when it is built.
///
/// Give it the music alone, not the mix, or it will tune the cues to themselves.
#[derive(Clone, Debug)]
pub struct Ear {
    listener: Listener,
}

impl Ear {
    /// An ear that has heard only silence, and so leaves pitches as they are.
    pub fn new(rate: SampleRate) -> Self {
        let mut config = HearingConfig::default();
        config.nsgt.hop_s = HOP_S;
        (config.nsgt.bass_smoothing_s, config.nsgt.treble_smoothing_s) = (MEMORY_S, MEMORY_S);
        Self { listener: Listener::new(rate, &config).expect("the settings are in range") }
    }

    /// Takes in a block of any length; for mono, give the same slice twice. The shorter counts.
    pub fn listen(&mut self, left: &[f32], right: &[f32]) {
        for (left, right) in left.chunks(CHUNK).zip(right.chunks(CHUNK)) {
            let mono = &mut [0.0; CHUNK][..left.len().min(right.len())];
            for ((mono, left), right) in mono.iter_mut().zip(left).zip(right) {
                *mono = 0.5 * (left + right);
            }
            self.listener.listen(mono);
        }
    }

    /// What it hears now. A copy can guide gestures on another thread, through a
    /// [`LandscapeGuide`].
    pub fn landscape(&self) -> &Landscape {
        self.listener.landscape()
    }

    /// Forgets all that it has heard.
    pub fn reset(&mut self) {
        self.listener.reset();
    }
}

impl PitchGuide for Ear {
    fn choose_hz(&mut self, wanted_hz: f32, range_hz: RangeInclusive<f32>, rng: &mut Rng) -> f32 {
        LandscapeGuide::new(self.landscape()).choose_hz(wanted_hz, range_hz, rng)
    }
}
