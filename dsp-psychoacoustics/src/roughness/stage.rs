//! The roughness of a sound, and its field over frequency.

use super::REACH_ERB;
use super::table::{KernelTable, STEPS_PER_ERB, TAPS};
use crate::{Field, Grid, PartialSet, erb, partials::Heard};
use alloc::{vec, vec::Vec};
use dsp_core::{math, simd};

/// The peak of the field of the reference pair, at an intensity of 1 each.
const REFERENCE_FIELD: f32 = 1.6971;

/// Measures how rough a sound is, and how rough a sine added at each frequency would be.
///
/// ```
/// use dsp_psychoacoustics::{Grid, PartialSet, Roughness, Timbre};
///
/// let mut sound = PartialSet::new(Grid::default());
/// let mut roughness = Roughness::new(Grid::default());
/// sound.fill(Timbre::sine().note(1000.0));
/// roughness.measure(&sound);
/// assert_eq!(roughness.raw_total(), 0.0);
/// assert!(roughness.raw_field().at(1033.0) > 0.99);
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
    pub fn raw_field(&self) -> Field<'_> {
        Field::new(&self.grid, &self.field)
    }

    /// The peak of the field of the reference pair, were each of its sines as strong as the
    /// sound's strongest partial. The field over this is a ratio for [`saturate`](super::saturate). 0 in silence.
    pub fn field_reference(&self) -> f32 {
        self.reference
    }

    /// The roughness within the sound: the field weighed by the partials that are there. It grows
    /// with level.
    pub fn raw_total(&self) -> f32 {
        self.total
    }

    /// The total at any level, as a ratio for [`saturate`](super::saturate): 0 for one sine, 1 for the reference.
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
    use crate::roughness::{ROUGHEST_ERB, kernel};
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
            assert_eq!(measured(Grid::default(), [Partial::new(hz, 0.5)]).raw_total(), 0.0);
        }
    }

    #[test]
    fn the_reference_pair_has_ratios_of_one_at_any_level() {
        let [loud, quiet] = [1.0, 0.01].map(|amplitude| pair(1000.0, ROUGHEST_ERB, amplitude));
        for roughness in [&loud, &quiet] {
            assert_near(roughness.total_ratio(), 1.0, 2e-3);
            // A-weighting leaves the lower sine 0.5% weaker than the strongest.
            assert_near(roughness.raw_field().max() / roughness.field_reference(), 1.0, 0.01);
        }
        assert_near(loud.raw_total() / quiet.raw_total(), 1e4_f64.powf(0.46), 0.01);
    }

    #[test]
    fn the_field_is_the_direct_sum_even_of_partials_off_the_grid() {
        let (grid, mut rng) = (Grid::new(300.0..=2000.0, 96).unwrap(), Seed(1).rng());
        let partials: Vec<_> =
            (0..60).map(|n| Partial::new(30.0 * 1.1_f32.powi(n), rng.uniform(0.1..=1.0))).collect();
        for (hz, got) in measured(grid, partials.iter().copied()).raw_field().points() {
            let term = |p: &Partial| {
                let intensity = (p.power() * loudness::a_weighting(p.hz)).powf(0.23);
                f64::from(intensity * kernel(erb::from_hz(hz) - erb::from_hz(p.hz)))
            };
            assert_near(got, partials.iter().map(term).sum(), 0.02);
        }
    }
}
