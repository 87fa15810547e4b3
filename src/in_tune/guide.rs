//! Turns a landscape into a chord, and moves pitches to its nearest note.

use core::ops::RangeInclusive;
use dsp_core::{Rng, math};
use dsp_particles::PitchGuide;
use dsp_psychoacoustics::{Landscape, Pitch, erb};

const MOST_NOTES: usize = 16;
/// How much less consonant than the best a note may be. More gives more notes, and rougher ones.
const TOLERANCE: f32 = 0.05;
/// At this distance two sines are a tenth as rough as at their worst.
const CLEARANCE_ERB: f32 = 1.0;
/// A range with no peak in it gives way to three semitones either side of the wanted pitch.
const REACH: f32 = 1.189_207;

/// Chooses among the peaks of consonance in one [`Landscape`]. It never allocates.
///
/// It takes the best peak in the range, and those nearly as good that would not beat against a
/// better one. The nearest of these is the answer, so a cue keeps its rises and falls, and its
/// notes fit each other as well as the music. Silence has no peaks, and leaves a pitch as it is.
///
/// ```
/// use dspkit::gesture::{Context, Plan, Registry};
/// use dspkit::psychoacoustics::{HearingConfig, Landscape, Timbre};
/// use dspkit::{Seed, in_tune::LandscapeGuide};
///
/// let drone = Timbre::harmonic(8, 1.0);
/// let landscape = Landscape::from_partials(&HearingConfig::default(), drone.note(100.0))?;
/// let registry = Registry::built_in();
/// let mut plan = Plan::new(registry.get("PAWN_ADVANCE").unwrap(), Context::default(), Seed(0))?;
/// plan.follow(&mut LandscapeGuide::new(&landscape));
///
/// // Its first note was 392 Hz.
/// assert!((plan.curves().unwrap().voices[0].hz.at(0.0) - 400.0).abs() < 1.0);
/// # Ok::<(), dspkit::config::ConfigError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct LandscapeGuide<'a> {
    landscape: &'a Landscape,
}

impl<'a> LandscapeGuide<'a> {
    /// A guide to `landscape`.
    pub fn new(landscape: &'a Landscape) -> Self {
        Self { landscape }
    }

    fn nearest_hz(&self, wanted_hz: f32, range_hz: RangeInclusive<f32>) -> Option<f32> {
        let mut places = [Pitch::default(); MOST_NOTES];
        let peaks = self.landscape.pitches(range_hz).best_peaks(&mut places);
        let least = peaks.first()?.consonance - TOLERANCE;
        let (mut chord_hz, mut notes) = ([0.0; MOST_NOTES], 0);
        for peak in peaks.iter().take_while(|peak| peak.consonance >= least) {
            let distance_erb = |hz: f32| (erb::from_hz(hz) - erb::from_hz(peak.hz)).abs();
            if chord_hz[..notes].iter().all(|&hz| distance_erb(hz) >= CLEARANCE_ERB) {
                chord_hz[notes] = peak.hz;
                notes += 1;
            }
        }
        let octaves_off = |hz: f32| math::log2(hz / wanted_hz).abs();
        chord_hz.into_iter().take(notes).min_by(|&a, &b| octaves_off(a).total_cmp(&octaves_off(b)))
    }
}

impl PitchGuide for LandscapeGuide<'_> {
    fn choose_hz(&mut self, wanted_hz: f32, range_hz: RangeInclusive<f32>, _: &mut Rng) -> f32 {
        // Nothing is known of the music where the landscape does not reach.
        if !self.landscape.grid().range_hz().contains(&wanted_hz) {
            return wanted_hz;
        }
        self.nearest_hz(wanted_hz, range_hz)
            .or_else(|| self.nearest_hz(wanted_hz, wanted_hz / REACH..=wanted_hz * REACH))
            .unwrap_or(wanted_hz)
    }
}
