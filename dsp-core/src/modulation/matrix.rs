//! Sums modulators onto parameters.

use crate::block::CHUNK;
use crate::{SampleRate, Smoother, math, simd};
use core::ops::RangeInclusive;

const ANY: RangeInclusive<f32> = -math::HUGE..=math::HUGE;

/// A parameter, and how deeply each of `SOURCES` modulators moves it: one row of a [`ModMatrix`].
#[derive(Clone, Debug)]
pub struct Destination<const SOURCES: usize> {
    base: Smoother,
    depths: [Smoother; SOURCES],
    in_octaves: bool,
    range: RangeInclusive<f32>,
}

impl<const SOURCES: usize> Destination<SOURCES> {
    /// `base` plus each source times its depth.
    pub fn linear(rate: SampleRate, base: f32, depths: [f32; SOURCES]) -> Self {
        let base = Smoother::new(rate, base, ANY);
        Self {
            base,
            depths: depths.map(|depth| Smoother::new(rate, depth, ANY)),
            in_octaves: false,
            range: ANY,
        }
    }

    /// `base`, moved by each source times its depth in octaves: for a pitch or a cutoff.
    pub fn octaves(rate: SampleRate, base: f32, depths: [f32; SOURCES]) -> Self {
        Self { in_octaves: true, ..Self::linear(rate, base, depths) }
    }

    /// Clamps the result to `range`.
    #[must_use]
    pub fn with_range(self, range: RangeInclusive<f32>) -> Self {
        Self { range, ..self }
    }

    /// Glides over 10 ms to the value that the parameter has without modulation.
    pub fn set_base(&mut self, base: f32) {
        self.base.set(base);
    }

    /// Glides over 10 ms to a depth for each source.
    pub fn set_depths(&mut self, depths: [f32; SOURCES]) {
        self.depths.iter_mut().zip(depths).for_each(|(depth, target)| depth.set(target));
    }

    /// Ends all glides.
    pub fn reset(&mut self) {
        self.depths.iter_mut().chain([&mut self.base]).for_each(Smoother::reset);
    }

    /// Writes the parameter's next samples. A source that is too short counts as 0 past its end.
    pub fn render(&mut self, sources: [&[f32]; SOURCES], out: &mut [f32]) {
        let (min, max) = (*self.range.start(), *self.range.end());
        simd::vectorize(
            #[inline(always)]
            || {
                for (index, out) in out.chunks_mut(CHUNK).enumerate() {
                    let [mut sum, mut depths] = [[0.0; CHUNK]; 2];
                    for (source, depth) in sources.iter().zip(&mut self.depths) {
                        depth.fill(&mut depths[..out.len()]);
                        let source = source.get(index * CHUNK..).unwrap_or_default();
                        for ((sum, depth), &x) in sum.iter_mut().zip(&depths).zip(source) {
                            *sum += depth * math::sanitize(x);
                        }
                    }
                    self.base.fill(out);
                    for (x, &sum) in out.iter_mut().zip(&sum) {
                        *x = math::clamp(
                            if self.in_octaves { *x * math::exp2(sum) } else { *x + sum },
                            min,
                            max,
                        );
                    }
                }
            },
        );
    }
}

/// Routes `SOURCES` control signals onto `DESTINATIONS` parameters.
///
/// ```
/// use dsp_core::{modulation::{Destination, ModMatrix}, prelude::*};
///
/// let rate = SampleRate::new(48_000)?;
/// let mut matrix = ModMatrix::new([
///     Destination::octaves(rate, 400.0, [3.0, 1.0]), // cutoff: the envelope and the LFO
///     Destination::linear(rate, 0.5, [0.0, 0.25]),   // pulse width: the LFO alone
/// ]);
/// let (envelope, lfo) = ([1.0; 64], [-1.0; 64]);
/// let (mut cutoff_hz, mut width) = ([0.0; 64], [0.0; 64]);
/// matrix.render([&envelope, &lfo], [&mut cutoff_hz, &mut width]);
/// assert_eq!((cutoff_hz[0], width[0]), (1600.0, 0.25));
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ModMatrix<const SOURCES: usize, const DESTINATIONS: usize> {
    /// The parameters, whose bases and depths can be changed at any time.
    pub destinations: [Destination<SOURCES>; DESTINATIONS],
}

impl<const SOURCES: usize, const DESTINATIONS: usize> ModMatrix<SOURCES, DESTINATIONS> {
    /// A matrix with these rows.
    pub fn new(destinations: [Destination<SOURCES>; DESTINATIONS]) -> Self {
        Self { destinations }
    }

    /// Writes each parameter's next samples.
    pub fn render(&mut self, sources: [&[f32]; SOURCES], outs: [&mut [f32]; DESTINATIONS]) {
        for (destination, out) in self.destinations.iter_mut().zip(outs) {
            destination.render(sources, out);
        }
    }

    /// Ends all glides.
    pub fn reset(&mut self) {
        self.destinations.iter_mut().for_each(Destination::reset);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{RATE, assert_near};

    #[test]
    fn a_depth_glides_and_the_sum_is_clamped() {
        let mut gain = Destination::linear(RATE, 0.0, [0.0]).with_range(0.0..=0.75);
        gain.set_depths([1.0]);
        let mut out = [0.0; 480];
        gain.render([&[1.0; 480]], &mut out);
        assert_near(out[239], 0.5, 1e-6);
        assert_eq!(out[479], 0.75);
    }

    #[test]
    fn a_short_or_broken_source_counts_as_zero() {
        let mut out = [0.0; 100];
        Destination::octaves(RATE, 100.0, [1.0]).render([&[1.0, f32::NAN]], &mut out);
        assert_eq!([out[0], out[1], out[99]], [200.0, 100.0, 100.0]);
    }
}
