//! Choosing pitches from a landscape.

use crate::{Field, erb, grid::MAX_BINS, loudness, peak};
use core::ops::{Range, RangeInclusive};
use dsp_core::{Rng, math};

const MAX_SHARPNESS: f32 = 1000.0;

/// A frequency, and how well it fits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Pitch {
    /// The frequency.
    pub hz: f32,
    /// The landscape's consonance there, from 0 to 1.
    pub consonance: f32,
}

/// A range of a landscape to pick pitches from, made by
/// [`Landscape::pitches`](crate::Landscape::pitches). Nothing in it allocates.
///
/// A search finds nothing if its range is empty, off the grid or wholly avoided.
///
/// ```
/// use dsp_psychoacoustics::{HearingConfig, Landscape, Timbre};
///
/// let drone = Landscape::from_partials(&HearingConfig::default(), Timbre::sine().note(220.0))?;
/// let free = drone.pitches(220.0..=440.0).avoiding([220.0, 440.0], 1.0);
/// assert!((free.best().unwrap().hz - 330.0).abs() < 0.5);
///
/// let mut rng = dsp_core::Seed(7).rng();
/// assert!(free.draw(&mut rng, 20.0).unwrap().hz > 260.0);
/// # Ok::<(), dsp_core::config::ConfigError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PitchSearch<'a> {
    consonance: Field<'a>,
    range_hz: RangeInclusive<f32>,
    bins: Range<usize>,
    /// A bit for each bin.
    avoided: [u64; MAX_BINS / 64],
}

impl<'a> PitchSearch<'a> {
    pub(super) fn new(consonance: Field<'a>, range_hz: RangeInclusive<f32>) -> Self {
        Self { consonance, bins: bins_touching(consonance, &range_hz), range_hz, avoided: [0; _] }
    }

    /// Leaves out all within `distance_erb` of any of `taken_hz`.
    pub fn avoiding(mut self, taken_hz: impl IntoIterator<Item = f32>, distance_erb: f32) -> Self {
        let taken_hz = taken_hz.into_iter().filter(|&hz| hz > 0.0 && distance_erb > 0.0);
        for taken in taken_hz.map(erb::from_hz) {
            let near_hz = erb::to_hz(taken - distance_erb)..=erb::to_hz(taken + distance_erb);
            for bin in bins_touching(self.consonance, &near_hz) {
                self.avoided[bin / 64] |= 1 << (bin % 64);
            }
        }
        self
    }

    /// The most consonant pitch, be it a peak or an edge of the search. Of equals, the lowest.
    pub fn best(&self) -> Option<Pitch> {
        let pitches =
            self.open_bins().map(|bin| self.peak(bin).unwrap_or_else(|| self.at(bin, 0.0)));
        pitches.reduce(|best, next| if next.consonance > best.consonance { next } else { best })
    }

    /// The peaks of consonance, placed between bins, from the lowest up. Silence has none.
    pub fn peaks(&self) -> impl Iterator<Item = Pitch> + Clone + '_ {
        self.open_bins().filter_map(|bin| self.peak(bin))
    }

    /// Fills `places` with the highest peaks, best first, and returns as many as there were.
    pub fn best_peaks<'p>(&self, places: &'p mut [Pitch]) -> &'p [Pitch] {
        let mut found = 0;
        for peak in self.peaks() {
            let rank = places[..found].partition_point(|kept| kept.consonance >= peak.consonance);
            if rank < places.len() {
                found = places.len().min(found + 1);
                places[rank..found].rotate_right(1);
                places[rank] = peak;
            }
        }
        &places[..found]
    }

    /// Any pitch at random, with a chance in proportion to its consonance to the power `sharpness`.
    ///
    /// `sharpness` is from 0, which is even in log frequency, to 1000. Consonance seldom varies by
    /// more than 3 to 1, so a draw needs 20 or so to sound in tune.
    pub fn draw(&self, rng: &mut Rng, sharpness: f32) -> Option<Pitch> {
        let (chance, offset) = (rng.unit(), rng.uniform(-0.5..=0.5));
        let bins = self.open_bins().map(|bin| (bin, self.consonance[bin]));
        choose(bins, chance, sharpness).map(|bin| self.at(bin, offset))
    }

    /// As [`draw`](Self::draw), among the [`peaks`](Self::peaks) only, so never out of tune.
    pub fn draw_peak(&self, rng: &mut Rng, sharpness: f32) -> Option<Pitch> {
        choose(self.peaks().map(|peak| (peak, peak.consonance)), rng.unit(), sharpness)
    }

    fn open_bins(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.bins.clone().filter(|bin| self.avoided[bin / 64] >> (bin % 64) & 1 == 0)
    }

    fn at(&self, bin: usize, offset: f32) -> Pitch {
        let hz = self.consonance.grid().hz_at(bin as f32 + offset);
        let hz = math::clamp(hz, *self.range_hz.start(), *self.range_hz.end());
        Pitch { hz, consonance: self.consonance.at(hz) }
    }

    #[inline]
    fn peak(&self, bin: usize) -> Option<Pitch> {
        let &[below, at, above] = self.consonance.get(bin.checked_sub(1)?..)?.first_chunk()?;
        if at <= below || at < above {
            return None;
        }
        let (offset, height) = peak::vertex([below, at, above])?;
        Some(Pitch { consonance: height.min(1.0), ..self.at(bin, offset) })
    }
}

/// The bins that are nearest to some frequency in `range_hz`.
fn bins_touching(field: Field<'_>, range_hz: &RangeInclusive<f32>) -> Range<usize> {
    if range_hz.is_empty() {
        return 0..0;
    }
    let position = |hz: &f32| field.grid().position(*hz);
    let end = ((position(range_hz.end()) + 1.5) as usize).min(field.len());
    (position(range_hz.start()) + 0.5) as usize..end
}

/// The item that lies `chance` of the way through the sum of their consonances to the `sharpness`.
fn choose<T>(
    items: impl Iterator<Item = (T, f32)> + Clone,
    chance: f32,
    sharpness: f32,
) -> Option<T> {
    /// Keeps a range whose consonance is 0 throughout drawable.
    const LEAST: f32 = 1e-6;
    let sharpness = math::clamp(sharpness, 0.0, MAX_SHARPNESS);
    let best = items.clone().map(|(_, consonance)| consonance).fold(LEAST, f32::max);
    let weight = |consonance: f32| loudness::raise(consonance.max(LEAST) / best, sharpness);
    let target = chance * items.clone().map(|(_, consonance)| weight(consonance)).sum::<f32>();
    let mut sum = 0.0;
    items.into_iter().find_map(|(item, consonance)| {
        sum += weight(consonance);
        (sum > target).then_some(item)
    })
}
