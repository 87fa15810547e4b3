//! Finds the sines in a log-frequency spectrum.
//!
//! The main lobe of a Blackman-Harris window is close to a Gaussian, so a parabola through the
//! logarithms of three bins gives a sine's frequency and level (Smith and Serra, 1987).

use crate::{Field, Partial};
use dsp_core::math;

/// A power of -120 dB, below which nothing is heard.
const THRESHOLD: f32 = 1e-12;
/// Partials more than 60 dB below the strongest are passed over.
const DYNAMIC_RANGE: f32 = 1e-6;

/// The least power that counts beside a partial of power `strongest`.
pub(crate) fn audible_floor(strongest: f32) -> f32 {
    (strongest * DYNAMIC_RANGE).max(THRESHOLD)
}

/// Every peak of a `power` spectrum within 60 dB of the strongest, from the lowest frequency up.
///
/// A peak is judged by its two neighbours alone, so any number of equal ones all show.
pub fn peaks(power: Field<'_>) -> impl Iterator<Item = Partial> + '_ {
    let (grid, floor, power) = (power.grid(), audible_floor(power.max()), power.values());
    let is_peak = move |&bin: &usize| {
        let beside = |bin: usize| power.get(bin).copied().unwrap_or(0.0);
        (power[bin] > beside(bin.wrapping_sub(1)).max(floor)) & (power[bin] >= beside(bin + 1))
    };
    (0..power.len()).filter(is_peak).filter_map(move |bin| {
        let (position, log2_power) = summit(power, bin)?;
        Some(Partial::new(grid.hz_at(position), math::exp2(0.5 * log2_power)))
    })
}

/// The position and log power of the peak at `bin`, unless it is the skirt of one off the grid.
#[inline]
fn summit(power: &[f32], bin: usize) -> Option<(f32, f32)> {
    /// No lobe falls by 20 dB in a bin. A spectrum that does was cut off there, as at Nyquist.
    const CLIFF: f32 = 6.6;
    let middle = bin.min(power.len() - 2).max(1);
    let Some(&[below, at, above]) = power.get(middle - 1..middle + 2) else {
        return Some((bin as f32, math::log2(power[bin])));
    };
    let levels = [math::log2(below), math::log2(at), math::log2(above)];
    if levels[1] - levels[0].min(levels[2]) > CLIFF {
        return Some((bin as f32, math::log2(power[bin])));
    }
    let (offset, level) = vertex(levels).or((bin == middle).then_some((0.0, levels[1])))?;
    (offset.abs() <= 1.5).then_some((middle as f32 + offset, level))
}

/// The top of the parabola through three equally spaced values, if it has one: its offset from
/// the middle value, and its height.
#[inline]
pub(crate) fn vertex([below, at, above]: [f32; 3]) -> Option<(f32, f32)> {
    let (slope, bend) = (0.5 * (above - below), (at - below) + (at - above));
    (bend > 0.0).then(|| (slope / bend, at + 0.5 * slope * slope / bend))
}
