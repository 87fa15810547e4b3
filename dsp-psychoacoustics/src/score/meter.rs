//! The score of a recording.

use super::{Score, Scorer};
use crate::{Grid, Nsgt, NsgtConfig};
use dsp_core::SampleRate;

/// Scores mono audio moment by moment, and averages the scores by power, so that rests and tails
/// count for little. It allocates only when it is built.
#[derive(Clone, Debug)]
pub struct ScoreMeter {
    nsgt: Nsgt,
    scorer: Scorer,
    latest: Option<Score>,
    /// Consonance, roughness and harmonicity, each times its moment's power.
    sums: [f64; 3],
    power: f64,
}

impl ScoreMeter {
    /// A meter for 20 Hz to 20 kHz that has heard nothing.
    pub fn new(rate: SampleRate) -> Self {
        // Slower than a landscape's, to tell apart the close partials that make a chord rough.
        let config = NsgtConfig {
            max_q: 138.0,
            hop_s: 0.02,
            bass_smoothing_s: 0.05,
            treble_smoothing_s: 0.05,
            ..NsgtConfig::default()
        };
        let nsgt = Nsgt::known(rate, Grid::audible(), &config);
        Self { nsgt, scorer: Scorer::new(), latest: None, sums: [0.0; 3], power: 0.0 }
    }

    /// Takes in a block of any length.
    pub fn listen(&mut self, block: &[f32]) {
        self.nsgt.listen_each(block, |nsgt| {
            self.scorer.sound.fill_from_spectrum(nsgt.power());
            self.latest = self.scorer.score_sound();
            let Some(Score { consonance, roughness, harmonicity }) = self.latest else { return };
            let power: f32 = self.scorer.sound.partials().iter().map(|p| p.power()).sum();
            for (sum, value) in self.sums.iter_mut().zip([consonance, roughness, harmonicity]) {
                *sum += f64::from(power) * f64::from(value);
            }
            self.power += f64::from(power);
        });
    }

    /// The score of all that it has heard, unless that is silence or under 20 ms.
    pub fn score(&self) -> Option<Score> {
        let [consonance, roughness, harmonicity] = self.sums.map(|sum| (sum / self.power) as f32);
        (self.power > 0.0).then_some(Score { consonance, roughness, harmonicity })
    }

    /// The score of the last moment, unless it was silent.
    pub fn latest(&self) -> Option<Score> {
        self.latest
    }

    /// Forgets all that it has heard.
    pub fn reset(&mut self) {
        self.nsgt.reset();
        (self.latest, self.sums, self.power) = (None, [0.0; 3], 0.0);
    }
}
