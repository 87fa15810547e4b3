//! A guide that hears the music before it is played.

use super::{LandscapeGuide, ear::HOP_S};
use alloc::{collections::VecDeque, vec, vec::Vec};
use core::ops::RangeInclusive;
use dsp_core::{Rng, block, prelude::*};
use dsp_particles::PitchGuide;
use dsp_psychoacoustics::{Field, HearingConfig, Nsgt, Surveyor, peaks};

/// A spectrum describes the music of about this long before its last sample.
const LAG_S: f64 = 0.04;
/// A pitch that lasts longer is fitted to its first part.
const LONGEST_SPAN_S: f64 = 4.0;
/// More than the longest gesture, so that those that overlap never send the music back.
const KEPT_S: f64 = 40.0;
/// No pitch is asked for later than this, so an endless source is never played without end.
const LATEST_S: f64 = 2.0 * 86_400.0;

/// Chooses each pitch to fit the music for as long as that pitch will sound, through any change of
/// chord.
///
/// It plays its own copy of the music, as far ahead as it is asked, and keeps the spectra of the
/// last 40 s (3 MB). Asked about an earlier time, it resets the copy and plays it again. So it is
/// for files and worker threads; in an audio callback, use an [`Ear`](super::Ear).
///
/// ```
/// use dspkit::particles::{ParticleConfig, Swarm};
/// use dspkit::{in_tune::Foresight, oscillator::Oscillator, prelude::*};
///
/// let music = Oscillator::saw(SampleRate::new(48_000)?, 220.0).pan(0.0);
/// let mut chimes = Swarm::new(&ParticleConfig::wind_chimes(), 4.5, Seed(0))?;
/// chimes.follow(&mut Foresight::new(music));
///
/// let harmonic = chimes.particles()[0].grain.hz / 220.0;
/// assert!((harmonic - harmonic.round()).abs() < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Foresight<S> {
    music: S,
    origin_s: f64,
    block: [Vec<f32>; 2],
    nsgt: Nsgt,
    surveyor: Surveyor,
    /// The amplitudes of each hop from `first_hop` on.
    spectra: VecDeque<Vec<f32>>,
    first_hop: u64,
    mean: Vec<f32>,
    /// The hops of the surveyor's landscape.
    surveyed: Option<RangeInclusive<u64>>,
}

impl<S: StereoSource> Foresight<S> {
    /// Listens to `music`, which must be at its start. Its latency is allowed for.
    pub fn new(music: S) -> Self {
        let mut config = HearingConfig::default();
        config.nsgt.hop_s = HOP_S;
        let surveyor = Surveyor::new(&config).expect("the settings are in range");
        let grid = surveyor.landscape().grid();
        let nsgt = Nsgt::new(music.sample_rate(), grid, &config.nsgt);
        let nsgt = nsgt.expect("the settings are in range");
        Self {
            music,
            origin_s: 0.0,
            block: [(); 2].map(|()| vec![0.0; nsgt.hop_frames()]),
            nsgt,
            surveyor,
            spectra: VecDeque::new(),
            first_hop: 0,
            mean: vec![0.0; grid.bins()],
            surveyed: None,
        }
    }

    /// For a sound that starts `start_s` into the music.
    #[must_use]
    pub fn starting_at_s(self, start_s: f64) -> Self {
        Self { origin_s: start_s, ..self }
    }

    fn hops_in(&self, seconds: f64) -> u64 {
        self.music.sample_rate().frames(seconds) / self.nsgt.hop_frames() as u64
    }

    /// Plays until `hops` are among the spectra, or the music has ended and been heard out.
    fn hear(&mut self, hops: &RangeInclusive<u64>) {
        if *hops.start() < self.first_hop {
            self.music.reset();
            self.nsgt.reset();
            self.spectra.clear();
            self.first_hop = 0;
        }
        let kept = self.hops_in(KEPT_S) as usize;
        while self.first_hop + self.spectra.len() as u64 <= *hops.end() {
            let is_silent = |spectrum: &Vec<f32>| block::peak(spectrum) == 0.0;
            if self.music.is_finished() && self.spectra.back().is_some_and(is_silent) {
                break;
            }
            let [left, right] = &mut self.block;
            self.music.render(left, right);
            block::add(left, right);
            self.nsgt.listen(left);

            let oldest = if self.spectra.len() < kept { None } else { self.spectra.pop_front() };
            self.first_hop += u64::from(oldest.is_some());
            let mut spectrum = oldest.unwrap_or_default();
            spectrum.clear();
            spectrum.extend(self.nsgt.power().iter().map(|&power| libm::sqrtf(power)));
            self.spectra.push_back(spectrum);
        }
    }

    /// Averages amplitudes and not powers, so that a held note counts for more than a drum.
    fn survey(&mut self, hops: &RangeInclusive<u64>) {
        let count = (hops.end() - hops.start() + 1) as usize;
        self.mean.fill(0.0);
        for spectrum in
            self.spectra.iter().skip((hops.start() - self.first_hop) as usize).take(count)
        {
            // The half undoes the sum of the channels.
            block::add_scaled(&mut self.mean, spectrum, 0.5 / count as f32);
        }
        self.mean.iter_mut().for_each(|amplitude| *amplitude *= *amplitude);
        let grid = self.nsgt.grid();
        self.surveyor.survey(Field::from_values(&grid, &self.mean).into_iter().flat_map(peaks));
    }
}

impl<S: StereoSource> PitchGuide for Foresight<S> {
    fn choose_hz(&mut self, wanted_hz: f32, range_hz: RangeInclusive<f32>, rng: &mut Rng) -> f32 {
        LandscapeGuide::new(self.surveyor.landscape()).choose_hz(wanted_hz, range_hz, rng)
    }

    fn seek(&mut self, span_s: RangeInclusive<f64>) {
        let late_s = LAG_S + self.music.sample_rate().seconds(self.music.latency_frames() as u64);
        // `max` comes first, and turns NaN into the other number.
        let start_s = (self.origin_s + span_s.start()).max(0.0);
        let start_s = start_s.min(LATEST_S);
        let end_s = (self.origin_s + span_s.end()).max(start_s).min(start_s + LONGEST_SPAN_S);
        let hops = self.hops_in(start_s + late_s)..=self.hops_in(end_s + late_s);
        if self.surveyed.as_ref() != Some(&hops) {
            self.hear(&hops);
            self.survey(&hops);
            self.surveyed = Some(hops);
        }
    }
}
