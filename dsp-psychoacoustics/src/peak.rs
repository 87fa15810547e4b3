//! Finds the sines in a log-frequency spectrum.
//!
//! The main lobe of a Blackman-Harris window is close to a Gaussian, so a parabola through the
//! logarithms of three bins gives a sine's frequency and level (Smith and Serra, 1987).

use crate::{Field, Partial};
use dsp_core::{math, simd};

/// A power of -120 dB, below which nothing is heard.
const THRESHOLD: f32 = 1e-12;
/// Partials more than 60 dB below the strongest are passed over.
const DYNAMIC_RANGE: f32 = 1e-6;
/// The bins that are searched at once.
const STRETCH: usize = u64::BITS as usize;

/// The least power that counts beside a partial of power `strongest`.
pub(crate) fn audible_floor(strongest: f32) -> f32 {
    (strongest * DYNAMIC_RANGE).max(THRESHOLD)
}

/// Every peak of a `power` spectrum within 60 dB of the strongest, from the lowest frequency up.
///
/// A peak is judged by its two neighbours alone, so any number of equal ones all show.
pub fn peaks(power: Field<'_>) -> impl Iterator<Item = Partial> + '_ {
    let (grid, floor, power) = (power.grid(), audible_floor(power.max()), power.values());
    let stretches = (0..power.len()).step_by(STRETCH);
    let bins = stretches.flat_map(move |first| {
        let mut marks = mark_peaks(power, first, floor);
        core::iter::from_fn(move || {
            let bin = (marks != 0).then(|| first + marks.trailing_zeros() as usize)?;
            marks &= marks - 1;
            Some(bin)
        })
    });
    bins.filter_map(move |bin| {
        let (position, log2_power) = summit(power, bin)?;
        Some(Partial::new(grid.hz_at(position), math::exp2(0.5 * log2_power)))
    })
}

/// A bit for each bin from `first` on that tops `floor` and its neighbours. A branch for each bin
/// would be mispredicted at every peak.
fn mark_peaks(power: &[f32], first: usize, floor: f32) -> u64 {
    // The stretch and a bin on either side, with silence beyond the grid.
    let mut near = [0.0; STRETCH + 2];
    let known = &power[first.saturating_sub(1)..power.len().min(first + STRETCH + 1)];
    near[usize::from(first == 0)..][..known.len()].copy_from_slice(known);
    simd::vectorize(
        #[inline(always)]
        || {
            (0..STRETCH).fold(0, |marks, bin| {
                let [below, at, above] = [near[bin], near[bin + 1], near[bin + 2]];
                marks | u64::from((at > below) & (at > floor) & (at >= above)) << bin
            })
        },
    )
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
