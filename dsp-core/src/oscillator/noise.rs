//! White, pink and brown noise.

use crate::{dispatch, param_table, prelude::*, simd};
use core::f64::consts::PI;
use fearless_simd::{f32x4, prelude::*};

/// The rate at which white noise spans ±0.5.
const WHITE_RATE_HZ: f64 = 48_000.0;
/// Pink and brown noise roll off below this, or they would be mostly infrasound.
const LOWEST_HZ: f64 = 10.0;
const COLOURED_RMS: f64 = 0.2;
/// Real poles and zeros shape the spectrum as a function of sin(πf / rate), not of f. A zero here
/// takes out what that adds to a slope of -3 dB an octave.
const UNWARP_ZERO: f64 = -0.072;
const PINK_PAIRS: usize = 9;
const LANES: usize = 4;
const ROWS: usize = 3;

type Sections = [[f32; LANES]; ROWS];

/// A cascade of first-order sections. Each works on what the one before gave a sample ago, so all
/// run at once; noise does not mind the delay.
///
/// The signal goes down the rows of the last lane, and then of the one before, so that only one
/// step in three crosses the lanes.
#[derive(Clone, Debug, Default)]
struct Cascade {
    poles: Sections,
    /// Each pole less its zero.
    residues: Sections,
    states: Sections,
    outputs: Sections,
}

impl Cascade {
    /// From (pole, zero) pairs. The spare sections pass their input on.
    fn new(roots: &[(f64, f64)]) -> Self {
        let mut cascade = Self::default();
        for (section, &(pole, zero)) in roots.iter().enumerate() {
            let (row, lane) = (section % ROWS, LANES - 1 - section / ROWS);
            cascade.poles[row][lane] = pole as f32;
            cascade.residues[row][lane] = (pole - zero) as f32;
        }
        cascade
    }

    /// As [`process`](Self::process), for one sample.
    #[inline(always)]
    fn next(&mut self, sample: f32) -> f32 {
        let [first, second, [_, a, b, c]] = self.outputs;
        for (row, inputs) in [[a, b, c, sample], first, second].into_iter().enumerate() {
            for (lane, input) in inputs.into_iter().enumerate() {
                let state = &mut self.states[row][lane];
                self.outputs[row][lane] = input + *state;
                *state = self.poles[row][lane] * *state + self.residues[row][lane] * input;
            }
        }
        self.outputs[ROWS - 1][0]
    }

    fn process(&mut self, block: &mut [f32]) {
        dispatch!(simd => {
            let load = |rows: Sections| rows.map(|row| f32x4::load_array(simd, row));
            let (poles, residues) = (load(self.poles), load(self.residues));
            let (mut states, mut outputs) = (load(self.states), load(self.outputs));
            for sample in block.iter_mut() {
                let [first, second, third] = outputs;
                let inputs = [third.slide::<1>(f32x4::splat(simd, *sample)), first, second];
                for row in 0..ROWS {
                    outputs[row] = inputs[row] + states[row];
                    states[row] = poles[row] * states[row] + residues[row] * inputs[row];
                }
                *sample = outputs[ROWS - 1][0];
            }
            self.states = states.map(|row| row.to_array());
            self.outputs = outputs.map(|row| row.to_array());
        });
    }
}

/// Seeded noise.
///
/// Its power in each hertz is the same at every sample rate, so it is as loud to the ear, and
/// after any filter. White noise therefore has larger samples at higher rates.
#[derive(Clone, Debug)]
pub struct Noise {
    rate: SampleRate,
    keys: [u32; 2],
    count: u32,
    gain: f32,
    colour: Option<Cascade>,
}

param_table! { impl Noise, self; }

/// The pole or zero whose corner lies where sin(πf / rate) is `sine`.
fn root(sine: f64) -> f64 {
    libm::exp(-2.0 * libm::asinh(sine))
}

fn lowest_root(rate: SampleRate) -> f64 {
    root(PI * LOWEST_HZ / f64::from(rate.get()))
}

impl Noise {
    /// Equal power in each hertz. Samples are uniform within ±0.5 at 48 kHz, and ±1 at 192 kHz.
    pub fn white(rate: SampleRate, seed: Seed) -> Self {
        Self::shaped(rate, seed, &[], 1.0 / (6.0 * WHITE_RATE_HZ))
    }

    /// Equal power in each octave, within 0.3 dB from 40 Hz to 0.42 of the rate. The RMS is 0.2.
    pub fn pink(rate: SampleRate, seed: Seed) -> Self {
        let mut roots = [(lowest_root(rate), 1.0); PINK_PAIRS + 2];
        roots[1] = (0.0, UNWARP_ZERO);
        // Poles and zeros that alternate by octaves give half the slope of a pole.
        for (pair, roots) in roots[2..].iter_mut().enumerate() {
            let sine = 4.0 / f64::from(1 << (2 * pair));
            *roots = (root(sine), root(2.0 * sine));
        }
        let band_hz = 1000.0 * libm::log(20_000.0 / LOWEST_HZ);
        Self::shaped(rate, seed, &roots, COLOURED_RMS * COLOURED_RMS / band_hz)
    }

    /// Falls by 6 dB an octave above 40 Hz. The RMS is 0.2.
    pub fn brown(rate: SampleRate, seed: Seed) -> Self {
        let pole = lowest_root(rate);
        let roots = [(pole, 1.0), (pole, UNWARP_ZERO), (0.0, UNWARP_ZERO)];
        let band_hz = 1e6 * PI / (4.0 * LOWEST_HZ);
        Self::shaped(rate, seed, &roots, COLOURED_RMS * COLOURED_RMS / band_hz)
    }

    /// White noise through (pole, zero) pairs, with `density` as its power in a hertz at 1 kHz.
    fn shaped(rate: SampleRate, seed: Seed, roots: &[(f64, f64)], density: f64) -> Self {
        let rate_hz = f64::from(rate.get());
        let cos = libm::cos(2.0 * PI * 1000.0 / rate_hz);
        let power = |root: f64| 1.0 - 2.0 * root * cos + root * root;
        let response: f64 = roots.iter().map(|&(pole, zero)| power(zero) / power(pole)).product();
        // Uniform noise within ±1 spreads a power of 1/3 up to Nyquist.
        let gain = libm::sqrt(density * 1.5 * rate_hz / response) / f64::from(1_u32 << 31);
        let colour = (!roots.is_empty()).then(|| Cascade::new(roots));
        let mut rng = seed.rng();
        let keys = [rng.bits(), rng.bits()];
        Self { rate, keys, count: 0, gain: gain as f32, colour }
    }
}

impl Noise {
    /// The next sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn tick(&mut self) -> f32 {
        let white = hash(self.count, self.keys) as i32 as f32 * self.gain;
        self.count = self.count.wrapping_add(1);
        self.colour.as_mut().map_or(white, |cascade| cascade.next(white))
    }
}

/// Hashes a count, which unlike a generator's state needs no earlier sample and so vectorises.
/// The multipliers are from Chris Wellons's search for hashes of low bias.
#[inline(always)]
fn hash(count: u32, keys: [u32; 2]) -> u32 {
    let x = count.wrapping_mul(0x9e37_79b9).wrapping_add(keys[0]);
    let x = (x ^ (x >> 16)).wrapping_mul(0x7feb_352d) ^ keys[1];
    let x = (x ^ (x >> 15)).wrapping_mul(0x846c_a68b);
    x ^ (x >> 16)
}

impl Processor for Noise {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.count = 0;
        if let Some(cascade) = &mut self.colour {
            (cascade.states, cascade.outputs) = Default::default();
        }
    }

    fn is_idle(&self) -> bool {
        false
    }
}

impl Source for Noise {
    #[inline]
    fn render(&mut self, out: &mut [f32]) {
        if let [sample] = out {
            return *sample = self.tick();
        }
        let Self { keys, count, gain, .. } = *self;
        simd::vectorize(
            #[inline(always)]
            || {
                for (i, x) in out.iter_mut().enumerate() {
                    *x = hash(count.wrapping_add(i as u32), keys) as i32 as f32 * gain;
                }
            },
        );
        self.count = count.wrapping_add(out.len() as u32);
        if let Some(cascade) = &mut self.colour {
            cascade.process(out);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, Spectrum, assert_near, render, rms};

    type Colour = fn(SampleRate, Seed) -> Noise;

    #[test]
    fn every_colour_keeps_the_promises() {
        for (colour, seconds) in
            [(Noise::white as Colour, 1.0), (Noise::pink, 4.0), (Noise::brown, 4.0)]
        {
            Conformance::source(move |rate| colour(rate, Seed(1)))
                .seconds(seconds)
                .random()
                .check();
        }
    }

    #[test]
    fn octaves_follow_the_slope_of_their_colour_at_any_rate() {
        for rate in [SampleRate::MIN, RATE, SampleRate::MAX] {
            let spectrum =
                |colour: Colour| Spectrum::new(rate, &render(&mut colour(rate, Seed(2)), 2.0));
            let white = spectrum(Noise::white);
            for (coloured, slope_db) in
                [(spectrum(Noise::pink), -3.01), (spectrum(Noise::brown), -6.02)]
            {
                // One seed gives the same white noise under each colour, so chance cancels.
                let tilt_db = |hz: f64| {
                    coloured.band_db(hz..1.02 * hz + 4.0) - white.band_db(hz..1.02 * hz + 4.0)
                };
                let top_hz = 0.42 * f64::from(rate.get());
                for hz in [100.0, 150.0, 400.0, 2000.0, top_hz / 2.0, top_hz] {
                    let tolerance = 0.1 * -slope_db;
                    assert_near(
                        tilt_db(hz) - tilt_db(1000.0),
                        slope_db * (hz / 1000.0).log2(),
                        tolerance,
                    );
                }
            }
        }
    }

    #[test]
    fn levels_are_as_stated_and_white_is_flat() {
        for (colour, expected) in
            [(Noise::white as Colour, 0.2887), (Noise::pink, 0.2), (Noise::brown, 0.2)]
        {
            assert_near(rms(&render(&mut colour(RATE, Seed(3)), 20.0)), expected, 0.01);
        }
        let white = Spectrum::new(RATE, &render(&mut Noise::white(RATE, Seed(3)), 5.0));
        assert_near(white.band_db(0.0..4e3), white.band_db(20e3..24e3), 0.3);
    }
}
