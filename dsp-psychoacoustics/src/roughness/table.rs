//! The roughness kernel in equal steps of ERB, and its sum over pairs of partials.

use super::{REACH_ERB, kernel};
use crate::{field, partials::Heard};

pub(super) const STEPS_PER_ERB: f32 = 48.0;
const REACH_STEPS: usize = (REACH_ERB * STEPS_PER_ERB) as usize;
pub(super) const TAPS: usize = 2 * REACH_STEPS;

/// The kernel on the ERB grid, from its reach below to its reach above.
#[derive(Clone, Debug)]
pub(crate) struct KernelTable(pub(super) [f32; TAPS + 1]);

impl KernelTable {
    pub(crate) fn new() -> Self {
        Self(core::array::from_fn(|tap| kernel((tap as f32 - REACH_STEPS as f32) / STEPS_PER_ERB)))
    }

    /// Sums the kernel over all pairs of sorted partials, times the `weight` of both. Returns that
    /// and its ratio to the reference, which does not depend on level.
    pub(crate) fn total(&self, heard: &[Heard], weight: impl Fn(&Heard) -> f32) -> (f32, f32) {
        let (mut pairs, mut energy) = (0.0, 0.0);
        for (index, lower) in heard.iter().enumerate() {
            let near = heard[index + 1..].iter().take_while(|h| h.erb - lower.erb < REACH_ERB);
            let beating = near.fold(0.0, |sum, upper| {
                let steps = (upper.erb - lower.erb) * STEPS_PER_ERB;
                sum + weight(upper) * field::interpolate(&self.0[REACH_STEPS..], steps)
            });
            pairs += weight(lower) * beating;
            energy += weight(lower) * weight(lower) / lower.share;
        }
        (pairs, if energy > 0.0 { 2.0 * pairs / energy } else { 0.0 })
    }
}
