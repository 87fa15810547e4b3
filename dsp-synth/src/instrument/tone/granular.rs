//! A stream of grains from a recording, whose pitch and whose pace are apart from each other.

use super::tone;
use crate::catalog::InstrumentEntry;
use crate::sampler::{MIDDLE_C_HZ, SampleZone, vowel};
use alloc::vec::Vec;
use dsp_core::block::{self, CHUNK};
use dsp_core::clip::{ClipGrain, ClipGrains};
use dsp_core::{Rng, params, prelude::*, units};

/// More than the longest grains at the highest density.
const CAPACITY: usize = 64;

struct Granular {
    params: GranularParams,
    rate: SampleRate,
    hz: f32,
    zones: Vec<SampleZone>,
    grains: Vec<ClipGrains>,
    seed: Seed,
    rng: Rng,
    /// How far the scan has gone through the clip, and the frames until the next grain.
    scanned: f32,
    wait: usize,
}

params! {
    impl Granular, self.params: GranularParams;

    /// Transposes the grains.
    pitch_shift in -24.0..=24.0 = 0.0, with_unit("st");
    /// How long each grain lasts.
    grain_s in 0.001..=0.5 = 0.08;
    /// Grains a second.
    grain_density in 1.0..=100.0 = 30.0, exp(), with_unit("Hz");
    /// How far each grain strays from the position, as a share of the clip.
    position_jitter in 0.0..=1.0 = 0.1;
    /// How far the grains scatter to the sides.
    stereo_spread in 0.0..=1.0 = 0.5;
    /// Where in the clip a note starts.
    position in 0.0..=1.0 = 0.1;
    /// How fast it then moves through the clip, and round again. At 0 it stands still.
    scan_speed in -2.0..=2.0 = 0.25, with_unit("x");
    /// The MIDI note at which a zone without a root has its own pitch.
    root in 0.0..=127.0 = 60.0;
}

impl Granular {
    fn new(rate: SampleRate, seed: Seed, zones: &[SampleZone]) -> Self {
        let grains =
            zones.iter().map(|zone| ClipGrains::new(rate, zone.clip(), CAPACITY)).collect();
        let (params, zones) = (GranularParams::default(), zones.into());
        Self {
            params,
            rate,
            hz: MIDDLE_C_HZ,
            zones,
            grains,
            seed,
            rng: seed.rng(),
            scanned: 0.0,
            wait: 0,
        }
        .with_defaults()
    }

    fn tune(&mut self) {}

    fn start_grain(&mut self) {
        let GranularParams { grain_s, grain_density, position, position_jitter, root, .. } =
            self.params;
        self.wait = self.rate.frames(1.0 / grain_density) as usize;
        let Some(index) = SampleZone::choose(&self.zones, self.hz, root) else { return };
        let (zone, [stray, side]) =
            (&self.zones[index], [(); 2].map(|()| self.rng.uniform(-1.0..=1.0)));
        let wrap = |place: f32| place - libm::floorf(place);
        let centre = if self.scanned == 0.0 { position } else { wrap(position + self.scanned) };
        // What strays past an end is mirrored.
        let place = 1.0 - (1.0 - (centre + position_jitter * stray).abs()).abs();
        let mut grain = ClipGrain::new(place, grain_s);
        grain.speed =
            zone.speed(self.hz, root) * units::semitones_to_ratio(self.params.pitch_shift);
        grain.gain = 1.0 / libm::sqrtf((0.4 * grain_s * grain_density).max(1.0));
        grain.pan = self.params.stereo_spread * side;
        self.grains[index].play(grain);
        self.scanned = wrap(
            self.scanned + self.params.scan_speed / (grain_density * zone.clip().seconds() as f32),
        );
    }

    fn fill(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (mut left, mut right) = block::same_length(left, right);
        while !left.is_empty() {
            if self.wait == 0 {
                self.start_grain();
            }
            let frames = left.len().min(self.wait).min(CHUNK);
            let mut sides = [&mut left, &mut right]
                .map(|side| side.split_off_mut(..frames).unwrap_or_default());
            sides.iter_mut().for_each(|side| side.fill(0.0));
            for grains in self.grains.iter_mut().filter(|grains| !grains.is_idle()) {
                let mut layers = [[0.0; CHUNK]; 2];
                let [left, right] = &mut layers;
                grains.render(&mut left[..frames], right);
                sides.iter_mut().zip(&layers).for_each(|(side, layer)| block::add(side, layer));
            }
            self.wait -= frames;
        }
    }

    fn clear(&mut self) {
        self.grains.iter_mut().for_each(ClipGrains::reset);
        (self.rng, self.scanned, self.wait) = (self.seed.rng(), 0.0, 0);
    }
}

tone!(stereo Granular, |granular: &mut Granular, _| (granular.scanned, granular.wait) = (0.0, 0));

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::of_zones("granular", &vowel(), Granular::new)
        .with_description("Grains of a recording")
        .without_envelope()
        .with_trim_db(3.9)
        .with_pitch_and_decay(MIDDLE_C_HZ, 2.0)
        .with_knob("pitch_shift", "PIT", Granular::PITCH_SHIFT)
        .with_knob("grain_size", "SIZ", Granular::GRAIN_S)
        .with_knob("grain_density", "DEN", Granular::GRAIN_DENSITY)
        .with_knob("position_jitter", "JIT", Granular::POSITION_JITTER)
        .with_knob("stereo_spread", "SPR", Granular::STEREO_SPREAD)
}
