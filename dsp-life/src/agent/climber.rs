//! The choice of a pitch, by hill-climbing among the peaks of the landscape.

use super::{Crowd, memory::Memory, pitch::HOP_RATIO};
use crate::{Species, placement::anywhere, species::HZ};
use dsp_core::{Rng, math};
use dsp_psychoacoustics::Landscape;

const COST_PER_OCTAVE: f32 = 0.1;
/// At full gravity, for the square of the octaves from home.
const GRAVITY_COST: f32 = 0.4;
/// The gain that a move needs at full persistence.
const MOST_RELUCTANCE: f32 = 0.2;
/// A peak this near (40 cents) is the agent's own note, better tuned.
const TUNING_OCTAVES: f32 = 1.0 / 30.0;
/// The steps that are tried where there are no peaks to go by.
const GUESSES: usize = 6;

/// All that an agent weighs.
pub(super) struct Climber<'a> {
    pub(super) species: &'a Species,
    pub(super) memory: &'a Memory,
    pub(super) others: &'a Landscape,
    pub(super) crowd: &'a Crowd,
}

impl Climber<'_> {
    /// The pitch to go to from `now_hz`, which may be the same.
    pub(super) fn choose(&self, now_hz: f32, rng: &mut Rng) -> f32 {
        let control = &self.species.pitch;
        let reach = math::exp2(0.5 * control.range_octaves);
        let [low, high] =
            [control.hz / reach, control.hz * reach].map(|hz| math::clamp_or(hz, HZ, hz));
        let search = self.others.pitches(low..=high);
        let is_guessing = self.species.perception.deaf || search.peaks().next().is_none();
        let guess = |rng: &mut Rng, octaves: f32| {
            let [from, to] = [now_hz / math::exp2(octaves), now_hz * math::exp2(octaves)];
            math::clamp(anywhere(from.max(low), to.min(high), rng), low, high)
        };
        if rng.chance(control.exploration) {
            let peak = search.draw_peak(rng, 4.0).filter(|_| !is_guessing);
            return peak.map_or_else(|| guess(rng, control.range_octaves), |peak| peak.hz);
        }

        let mut stay = (now_hz, self.appeal(now_hz, now_hz));
        let mut best = (now_hz, f32::MIN);
        let mut weigh = |hz: f32| {
            let is_near = math::log2(hz / now_hz).abs() < TUNING_OCTAVES;
            let (kept, appeal) =
                (if is_near { &mut stay } else { &mut best }, self.appeal(hz, now_hz));
            if appeal > kept.1 && !(is_near && is_guessing) {
                *kept = (hz, appeal);
            }
        };
        if is_guessing {
            (0..GUESSES).for_each(|_| weigh(guess(rng, 0.5)));
        } else {
            search.peaks().for_each(|peak| weigh(peak.hz));
        }
        if best.1 > stay.1 + MOST_RELUCTANCE * control.persistence {
            return best.0;
        }
        // Tuning goes by steps that are small enough to glide.
        let step = 0.9999 * HOP_RATIO;
        math::clamp(stay.0, now_hz / step, now_hz * step)
    }

    fn appeal(&self, hz: f32, now_hz: f32) -> f32 {
        let Species { pitch, perception, .. } = self.species;
        let (distance, from_home) = (math::log2(hz / now_hz).abs(), math::log2(hz / pitch.hz));
        let heard = if perception.deaf {
            0.5
        } else {
            self.others.consonance_at(hz) - pitch.crowding * self.crowd.at(hz)
        };
        heard - COST_PER_OCTAVE * distance - GRAVITY_COST * pitch.gravity * from_home * from_home
            + self.memory.bias(perception, hz)
    }
}
