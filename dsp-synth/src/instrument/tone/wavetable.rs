//! Up to eight detuned oscillators that scan through a sine, a triangle, a saw and a square.

use super::{chunk_of, glides, parts, tone};
use crate::catalog::InstrumentEntry;
use dsp_core::modulation::{Lfo, LfoShape};
use dsp_core::{
    Smoother,
    block::{self, CHUNK},
    choices, math, params,
    prelude::*,
    units,
};
use dsp_spectral::{Wavetable, WavetableOscillator};

const LEVEL: f32 = 0.35;
const VOICES: usize = 8;
/// A wave of this many points holds 53 harmonics.
const POINTS: usize = 108;

#[derive(Clone, Copy, Debug)]
enum Morph {
    None,
    Linear,
    Cubic,
}

choices!(Morph { None = "none", Linear = "linear", Cubic = "cubic" });

fn voices(rate: SampleRate, seed: Seed) -> [WavetableOscillator; VOICES] {
    let harmonics: [fn(f32) -> f32; 4] = [
        |k| f32::from(k == 1.0),
        |k| math::sin_cycles(k / 4.0) / (k * k),
        |k| 0.75 / k,
        |k| 0.8 * (k % 2.0) / k,
    ];
    let waves = harmonics.map(|level| {
        let partial =
            |k: usize, n: usize| level(k as f32) * math::sin_cycles((k * n) as f32 / POINTS as f32);
        core::array::from_fn::<f32, POINTS, _>(|n| (1..POINTS / 2).map(|k| partial(k, n)).sum())
    });
    let (table, mut rng) = (Wavetable::new(&waves).expect("the waves are in range"), seed.rng());
    core::array::from_fn(|_| WavetableOscillator::new(rate, &table, 220.0).with_phase(rng.unit()))
}

struct Scanner {
    params: ScannerParams,
    rate: SampleRate,
    hz: f32,
    voices: [WavetableOscillator; VOICES],
    levels: [Smoother; VOICES],
    scan: Lfo,
    /// Where the scan starts, and how steep the step from one wave to the next is.
    glides: [Smoother; 2],
}

params! {
    impl Scanner, self.params: ScannerParams;

    /// Where in the table the scan starts.
    table_index in 0.0..=1.0 = 0.0 => self.glides[0].set(table_index);
    /// How often it goes through the table and back.
    scan_hz in 0.001..=10.0 = 0.25 => self.scan.set_frequency_hz(scan_hz);
    /// How far the voices lie apart, up to 50 cents each way.
    unison_detune in 0.0..=1.0 = 0.1 => self.tune();
    /// The number of voices.
    unison_voices: usize in 1..=8 = 3 => self.tune();
    /// How it goes from one wave to the next.
    interpolation: Morph = Morph::Linear => self.glides[1].set([2.0, 0.0, 1.0][interpolation as usize]);
}

impl Scanner {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: ScannerParams::default(),
            rate,
            hz: 220.0,
            voices: voices(rate, seed),
            levels: glides(rate),
            scan: Lfo::new(rate, LfoShape::Triangle, 0.25).with_phase(0.75),
            glides: glides(rate),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        let count = self.params.unison_voices;
        for (index, (voice, level)) in self.voices.iter_mut().zip(&mut self.levels).enumerate() {
            let place = (2 * index.min(count - 1) + 1) as f32 - count as f32;
            let cents = 50.0 * self.params.unison_detune * place / (count - 1).max(1) as f32;
            voice.set_frequency_hz(self.hz * units::cents_to_ratio(cents));
            level.set(if index < count { LEVEL / libm::sqrtf(count as f32) } else { 0.0 });
        }
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let mut positions = chunk_of(&mut self.scan, out.len());
        for position in &mut positions[..out.len()] {
            let [start, steepness] = self.glides.each_mut().map(Smoother::tick);
            let place = 3.0 * (1.0 - (1.0 - start - 0.5 * (*position + 1.0)).abs());
            let (wave, share) = (libm::floorf(place), place - libm::floorf(place));
            let curved =
                math::smoothstep(0.5 + (share - 0.5) * (1.0 + 200.0 * (steepness - 1.0).max(0.0)));
            *position = (wave + math::lerp(share, curved, steepness.min(1.0))) / 3.0;
        }
        out.fill(0.0);
        for (voice, level) in self.voices.iter_mut().zip(&mut self.levels) {
            // A silent voice rests from a frame that does not depend on the blocks.
            let frames = if level.target() > 0.0 {
                out.len()
            } else {
                level.remaining_frames().min(out.len())
            };
            let layer = &mut [0.0; CHUNK][..frames];
            voice.render_modulated(layer, &positions);
            level.multiply(layer);
            block::add(out, layer);
        }
    }
}

parts!(Scanner: scan; voices, levels, glides);
tone!(Scanner);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("wavetable", Scanner::new)
        .with_description("Detuned voices that scan a table of waves")
        .without_envelope()
        .with_trim_db(-2.2)
        .with_pitch_and_decay(220.0, 2.0)
        .with_knob("table_index", "TBL", Scanner::TABLE_INDEX)
        .with_knob("scan_rate", "SCN", Scanner::SCAN_HZ)
        .with_knob("unison_detune", "DTN", Scanner::UNISON_DETUNE)
        .with_knob("unison_voices", "UNI", Scanner::UNISON_VOICES)
        .with_knob("interpolation", "INT", Scanner::INTERPOLATION)
}
