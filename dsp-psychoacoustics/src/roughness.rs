//! Roughness: the beating of partials that share one of the ear's filters.
//!
//! After Plomp and Levelt (1965), summed over pairs as by Hutchinson and Knopoff (1978). The
//! reference for every ratio here is two equal sines [`ROUGHEST_ERB`] apart.

use crate::{Field, Grid, PartialSet, erb, field, partials::Heard};
use alloc::{vec, vec::Vec};
use dsp_core::{math, simd};

/// The distance at which two sines are roughest.
pub const ROUGHEST_ERB: f32 = 0.25;
/// The `k` with which [`saturate`] takes the reference to 0.7.
pub const DEFAULT_K: f32 = 3.0 / 7.0;
const LEAST_K: f32 = 1e-6;

/// The deviation of the bell in which roughness fades with distance.
const FADE_ERB: f32 = 0.45;
/// The width of the notch at unison that puts the kernel's peak at [`ROUGHEST_ERB`].
const NOTCH_ERB: f32 = 0.143_726_45;
const UNSCALED_PEAK: f32 = 0.815_406_5;
/// The kernel is below 1e-4 from here on.
const REACH_ERB: f32 = 2.0;
/// The peak of the field of the reference pair, at an intensity of 1 each.
const REFERENCE_FIELD: f32 = 1.6971;

const STEPS_PER_ERB: f32 = 48.0;
const REACH_STEPS: usize = (REACH_ERB * STEPS_PER_ERB) as usize;
const TAPS: usize = 2 * REACH_STEPS;

/// How rough two sines `distance_erb` apart are: 0 at unison, 1 at [`ROUGHEST_ERB`], 0.1 at 1 ERB.
#[inline(always)]
pub fn kernel(distance_erb: f32) -> f32 {
    let square = math::clamp(distance_erb * distance_erb, 0.0, REACH_ERB * REACH_ERB);
    let fade = math::exp(square * (-0.5 / (FADE_ERB * FADE_ERB)));
    let notch = 1.0 - math::exp(square * (-1.0 / (NOTCH_ERB * NOTCH_ERB)));
    if square < REACH_ERB * REACH_ERB { fade * notch * (1.0 / UNSCALED_PEAK) } else { 0.0 }
}

/// Maps a `ratio` to the reference onto 0..=1: linearly up to 1 / (1 + `k`) at the reference,
/// then ever more slowly. A larger `k` tolerates more.
///
/// A ratio that is negative or NaN gives 0, and infinity 1. A `k` that is not finite, or is below
/// 1e-6, counts as 1e-6.
#[inline(always)]
pub fn saturate(ratio: f32, k: f32) -> f32 {
    let k = if k.is_finite() && k > LEAST_K { k } else { LEAST_K };
    let ratio = if ratio > 0.0 { ratio } else { 0.0 };
    if ratio < 1.0 { ratio * (1.0 / (1.0 + k)) } else { 1.0 - k / (ratio + k) }
}

/// The kernel on the ERB grid, from its reach below to its reach above.
#[derive(Clone, Debug)]
pub(crate) struct KernelTable([f32; TAPS + 1]);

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

/// Measures how rough a sound is, and how rough a sine added at each frequency would be.
///
/// ```
/// use dsp_psychoacoustics::{Grid, PartialSet, Roughness, Timbre};
///
/// let mut sound = PartialSet::new(Grid::default());
/// let mut roughness = Roughness::new(Grid::default());
/// sound.fill(Timbre::sine().note(1000.0));
/// roughness.measure(&sound);
/// assert_eq!(roughness.total(), 0.0);
/// assert!(roughness.field().at(1033.0) > 0.99);
/// ```
#[derive(Clone, Debug)]
pub struct Roughness {
    grid: Grid,
    table: KernelTable,
    /// The ERB of the first step of `convolved`.
    origin_erb: f32,
    convolved: Vec<f32>,
    /// For each bin, the step of `convolved` below it and how far past that it lies.
    readings: Vec<(u32, f32)>,
    field: Vec<f32>,
    reference: f32,
    total: f32,
    total_ratio: f32,
}

impl Roughness {
    /// Prepares to measure over `grid`.
    pub fn new(grid: Grid) -> Self {
        // Room for the kernel of any partial that reaches the grid.
        let origin_erb = erb::from_hz(grid.hz(0)) - 2.0 * REACH_ERB;
        let step = |hz| (erb::from_hz(hz) - origin_erb) * STEPS_PER_ERB;
        Self {
            grid,
            table: KernelTable::new(),
            origin_erb,
            convolved: vec![0.0; step(grid.hz(grid.bins())) as usize + TAPS + 2],
            readings: grid
                .centres_hz()
                .map(step)
                .map(|s| (s as u32, s - libm::floorf(s)))
                .collect(),
            field: vec![0.0; grid.bins()],
            reference: 0.0,
            total: 0.0,
            total_ratio: 0.0,
        }
    }

    /// Measures `sound`.
    pub fn measure(&mut self, sound: &PartialSet) {
        self.convolve(sound.heard());
        for (value, &(step, fraction)) in self.field.iter_mut().zip(&self.readings) {
            let pair = &self.convolved[step as usize..][..2];
            *value = math::lerp(pair[0], pair[1], fraction);
        }
        self.reference = REFERENCE_FIELD * sound.strongest(|heard| heard.intensity);
        (self.total, self.total_ratio) = self.table.total(sound.heard(), |heard| heard.intensity);
    }

    /// The roughness that a sine of intensity 1 would add at each frequency. It grows with level.
    pub fn field(&self) -> Field<'_> {
        Field::new(&self.grid, &self.field)
    }

    /// The peak of the field of the reference pair, were each of its sines as strong as the
    /// sound's strongest partial. The field over this is a ratio for [`saturate`]. 0 in silence.
    pub fn field_reference(&self) -> f32 {
        self.reference
    }

    /// The roughness within the sound: the field weighed by the partials that are there. It grows
    /// with level.
    pub fn total(&self) -> f32 {
        self.total
    }

    /// The total at any level, as a ratio for [`saturate`]: 0 for one sine, 1 for the reference.
    pub fn total_ratio(&self) -> f32 {
        self.total_ratio
    }

    /// The intensities are sparse on the ERB grid, so each adds a shifted copy of the kernel.
    fn convolve(&mut self, heard: &[Heard]) {
        let Self { convolved, table: KernelTable(taps), origin_erb, .. } = self;
        convolved.fill(0.0);
        simd::vectorize(
            #[inline(always)]
            || {
                for partial in heard {
                    let start = (partial.erb - *origin_erb - REACH_ERB) * STEPS_PER_ERB;
                    let step = start as u32 as usize;
                    let Some(span) = convolved.get_mut(step + 1..=step + TAPS) else { break };
                    if start < 0.0 {
                        continue;
                    }
                    let late = partial.intensity * (start - step as f32);
                    let early = partial.intensity - late;
                    for tap in 0..TAPS {
                        span[tap] += early * taps[tap + 1] + late * taps[tap];
                    }
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Partial, loudness};
    use dsp_core::{Seed, testing::assert_near};

    fn measured(grid: Grid, partials: impl IntoIterator<Item = Partial>) -> Roughness {
        let (mut sound, mut roughness) = (PartialSet::new(Grid::audible()), Roughness::new(grid));
        sound.fill(partials);
        roughness.measure(&sound);
        roughness
    }

    fn pair(hz: f32, distance_erb: f32, amplitude: f32) -> Roughness {
        let pair = [hz, erb::to_hz(erb::from_hz(hz) + distance_erb)];
        measured(Grid::default(), pair.map(|hz| Partial::new(hz, amplitude)))
    }

    #[test]
    fn two_sines_are_roughest_a_quarter_of_an_erb_apart_and_one_is_smooth() {
        for hz in [110.0, 440.0, 1000.0, 4000.0] {
            let total = |&step: &u8| pair(hz, f32::from(step) / 100.0, 0.5).total_ratio().to_bits();
            assert_eq!((0..150).max_by_key(total), Some(25), "{hz} Hz");
            assert_eq!(measured(Grid::default(), [Partial::new(hz, 0.5)]).total(), 0.0);
        }
    }

    #[test]
    fn the_reference_pair_has_ratios_of_one_at_any_level() {
        let [loud, quiet] = [1.0, 0.01].map(|amplitude| pair(1000.0, ROUGHEST_ERB, amplitude));
        for roughness in [&loud, &quiet] {
            assert_near(roughness.total_ratio(), 1.0, 2e-3);
            // A-weighting leaves the lower sine 0.5% weaker than the strongest.
            assert_near(roughness.field().max() / roughness.field_reference(), 1.0, 0.01);
        }
        assert_near(loud.total() / quiet.total(), 1e4_f64.powf(0.46), 0.01);
    }

    #[test]
    fn the_field_is_the_direct_sum_even_of_partials_off_the_grid() {
        let (grid, mut rng) = (Grid::new(300.0..=2000.0, 96).unwrap(), Seed(1).rng());
        let partials: Vec<_> =
            (0..60).map(|n| Partial::new(30.0 * 1.1_f32.powi(n), rng.uniform(0.1..=1.0))).collect();
        for (hz, got) in measured(grid, partials.iter().copied()).field().points() {
            let term = |p: &Partial| {
                let intensity = (p.power() * loudness::a_weighting(p.hz)).powf(0.23);
                f64::from(intensity * kernel(erb::from_hz(hz) - erb::from_hz(p.hz)))
            };
            assert_near(got, partials.iter().map(term).sum(), 0.02);
        }
    }

    #[test]
    fn saturation_is_linear_then_compressive_and_takes_garbage() {
        for (ratio, expected) in [(0.5, 0.35), (0.999_999, 0.7), (1.0, 0.7), (3.0, 0.875)] {
            assert_near(saturate(ratio, DEFAULT_K), expected, 1e-5);
        }
        let garbage = [f32::NAN, f32::NEG_INFINITY, -1.0, f32::INFINITY];
        assert_eq!(garbage.map(|ratio| saturate(ratio, DEFAULT_K)), [0.0, 0.0, 0.0, 1.0]);
        for k in [f32::NAN, f32::INFINITY, -1.0] {
            assert_eq!(saturate(0.5, k), saturate(0.5, 1e-6));
        }
    }
}
