//! Boredom and familiarity: two leaky sums of what an agent has heard at each pitch.

use crate::species::PerceptionControl;
use dsp_core::math;
use dsp_psychoacoustics::Partial;

/// Semitones up from 16 Hz.
const CELLS: usize = 128;
const BOREDOM_S: f32 = 0.5;
const FAMILIARITY_S: f32 = 20.0;
/// Consonance seldom differs by more than this between the peaks that are worth a move.
const BOREDOM_WEIGHT: f32 = 0.4;
const FAMILIARITY_WEIGHT: f32 = 0.2;

#[derive(Clone, Debug)]
pub(super) struct Memory {
    boredom: [f32; CELLS],
    familiarity: [f32; CELLS],
}

impl Memory {
    pub(super) fn new() -> Self {
        Self { boredom: [0.0; CELLS], familiarity: [0.0; CELLS] }
    }

    /// Takes in `elapsed_s` of the `others` and of its own pitch.
    pub(super) fn expose(
        &mut self,
        control: &PerceptionControl,
        others: &[Partial],
        own_hz: f32,
        elapsed_s: f32,
    ) {
        if !control.enabled {
            return;
        }
        let mut exposure = [0.0; CELLS];
        let total: f32 = others.iter().copied().map(Partial::power).sum();
        let scale = (1.0 - control.self_focus) / total.max(math::TINY);
        for partial in others {
            let (cell, past) = locate(partial.hz);
            exposure[cell] += (1.0 - past) * scale * partial.power();
            exposure[cell + 1] += past * scale * partial.power();
        }
        // Both cells get all of it, so that a pitch between them is no less boring.
        let (cell, _) = locate(own_hz);
        exposure[cell..=cell + 1].iter_mut().for_each(|cell| *cell += control.self_focus);

        let slowness = math::exp2(8.0 * (control.adaptation - 0.5));
        for (sums, time_s) in
            [(&mut self.boredom, BOREDOM_S), (&mut self.familiarity, FAMILIARITY_S)]
        {
            let kept = math::exp(-elapsed_s / (time_s * slowness));
            for (sum, now) in sums.iter_mut().zip(exposure) {
                *sum = math::sanitize(math::lerp(now, *sum, kept));
            }
        }
    }

    /// What the past adds to the appeal of `hz`.
    pub(super) fn bias(&self, control: &PerceptionControl, hz: f32) -> f32 {
        let (cell, past) = locate(hz);
        let read = |sums: &[f32; CELLS]| math::lerp(sums[cell], sums[cell + 1], past).max(0.0);
        let boredom = control.novelty_bias * libm::sqrtf(read(&self.boredom));
        FAMILIARITY_WEIGHT * read(&self.familiarity) - BOREDOM_WEIGHT * boredom
    }
}

/// The cell at or below `hz`, and how far past it that lies.
fn locate(hz: f32) -> (usize, f32) {
    let position = math::clamp(12.0 * (math::log2(hz) - 4.0), 0.0, (CELLS - 2) as f32);
    (position as usize, position - (position as usize) as f32)
}
