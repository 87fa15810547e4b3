//! An oscillator of your own waves, band-limited for each half octave.
//!
//! Each copy of a wave holds the coefficients of a cubic B-spline, at 18 or more points to its
//! shortest harmonic. The spline's droop is undone beforehand, and its images lie under -100 dB.

use crate::RealFft;
use alloc::{sync::Arc, vec, vec::Vec};
use core::f64::consts::{PI, SQRT_2, TAU};
use dsp_core::{RangeError, Smoother, math, params, prelude::*};
use num_complex::Complex64;

const MAX_HARMONICS: usize = 1_024;
const POINTS: usize = 19;
/// The highest harmonic may lie here, as a share of the rate. Its alias is then above 20 kHz.
const TOP: f32 = 0.545;
/// A copy fades into the next duller one over this last share of its pitches.
const FADE: f32 = 0.1;

#[derive(Debug)]
struct Copy {
    harmonics: usize,
    len: usize,
    /// Each wave in turn, with three more points so that no read wraps.
    points: Vec<f32>,
}

/// Single cycles that an oscillator morphs through. Clones share their memory, which is about 650
/// bytes for each harmonic of each wave.
#[derive(Clone, Debug)]
pub struct Wavetable {
    /// From the brightest to silence.
    copies: Arc<[Copy]>,
    waves: usize,
}

impl Wavetable {
    /// Each of `waves` is one cycle. Its mean, and harmonics past the 1024th, are dropped.
    ///
    /// # Errors
    /// Unless there are 1 to 256 waves, of 3 to 65,536 samples each.
    pub fn new(waves: &[impl AsRef<[f32]>]) -> Result<Self, RangeError> {
        RangeError::check("the count of waves", waves.len() as f64, 1.0..=256.0)?;
        let spectra =
            waves.iter().map(|wave| harmonics(wave.as_ref())).collect::<Result<Vec<_>, _>>()?;
        let most = spectra.iter().map(Vec::len).fold(0, usize::max);
        let counts = core::iter::successors(Some(most), |&count| {
            (count > 0).then(|| (count - 1).min((count as f64 / SQRT_2 + 0.5) as usize))
        });
        let copy = |harmonics: usize| {
            let mut fft = RealFft::of((POINTS * harmonics).next_power_of_two().max(128));
            let (len, mut points) = (fft.size(), Vec::new());
            for spectrum in &spectra {
                let [mut re, mut im, mut wave] =
                    [len / 2 + 1, len / 2 + 1, len].map(|len| vec![0.0; len]);
                for (k, harmonic) in (1..=harmonics).zip(spectrum) {
                    let angle = PI * k as f64 / len as f64;
                    let bin = harmonic * (len as f64 * libm::pow(angle / libm::sin(angle), 4.0));
                    (re[k], im[k]) = (bin.re as f32, bin.im as f32);
                }
                fft.inverse(&re, &im, &mut wave);
                points.extend(wave[len - 1..].iter().chain(&wave).chain(&wave[..2]));
            }
            Copy { harmonics, len, points }
        };
        Ok(Self { copies: counts.map(copy).collect(), waves: waves.len() })
    }
}

/// The complex amplitude of each harmonic from the first on.
fn harmonics(wave: &[f32]) -> Result<Vec<Complex64>, RangeError> {
    let len = RangeError::check("a wave's length", wave.len() as f64, 3.0..=65_536.0)?;
    let turns: Vec<_> = (0..wave.len()).map(|n| Complex64::cis(-TAU * n as f64 / len)).collect();
    let harmonic = |k: usize| {
        let turns = (0..).scan(0, |at, _| {
            Some(
                turns[core::mem::replace(
                    at,
                    if *at + k < wave.len() { *at + k } else { *at + k - wave.len() },
                )],
            )
        });
        wave.iter()
            .zip(turns)
            .map(|(&x, turn)| turn * f64::from(math::sanitize(x)))
            .sum::<Complex64>()
            / len
    };
    Ok((1..=((wave.len() - 1) / 2).min(MAX_HARMONICS)).map(harmonic).collect())
}

impl Copy {
    /// `phase` has 32 bits a cycle. It blends `wave` and the next by `share`.
    #[inline(always)]
    fn read(&self, phase: u32, wave: usize, share: f32) -> f32 {
        let place = u64::from(phase) * self.len as u64;
        let (at, t) = (
            wave * (self.len + 3) + (place >> 32) as usize,
            (place as u32 >> 8) as f32 / (1 << 24) as f32,
        );
        let (u, t3) = (1.0 - t, t * t * t);
        let weights =
            [u * u * u, 3.0 * t3 - 6.0 * t * t + 4.0, 3.0 * u * u * u - 6.0 * u * u + 4.0, t3];
        let spline = |at: usize| {
            let points = &self.points[at..at + 4];
            ((points[0] * weights[0] + points[1] * weights[1])
                + (points[2] * weights[2] + points[3] * weights[3]))
                * (1.0 / 6.0)
        };
        if share > 0.0 {
            math::lerp(spline(at), spline(at + self.len + 3), share)
        } else {
            spline(at)
        }
    }
}

/// Plays a [`Wavetable`]. At 44.1 kHz and up, its aliases under 20 kHz stay below -100 dB.
#[derive(Clone, Debug)]
pub struct WavetableOscillator {
    params: WavetableParams,
    rate: SampleRate,
    table: Wavetable,
    hz: Smoother,
    position: Smoother,
    phase: u32,
    start: u32,
    /// The copy that was read last.
    copy: usize,
}

params! {
    impl WavetableOscillator, self.params: WavetableParams;

    /// The pitch, which glides over 2 ms.
    frequency_hz in 0.1..=20_000.0 = 220.0 => self.hz.set(frequency_hz);
    /// From the first wave to the last.
    position in 0.0..=1.0 = 0.0 => self.position.set(position);
}

impl WavetableOscillator {
    /// An oscillator at the first wave.
    pub fn new(rate: SampleRate, table: &Wavetable, hz: f32) -> Self {
        let (position, table) = (Smoother::new(rate, 0.0, 0.0..=1.0), table.clone());
        let glide = Smoother::new(rate, 220.0, 0.0..=20_000.0).with_time_s(0.002);
        Self {
            params: WavetableParams::default(),
            rate,
            table,
            hz: glide,
            position,
            phase: 0,
            start: 0,
            copy: 0,
        }
        .with_frequency_hz(hz)
    }

    /// Starts, and restarts after a reset, this far into the cycle.
    #[must_use]
    pub fn with_phase(self, cycles: f32) -> Self {
        let start = (cycles * math::CYCLE) as i64 as u32;
        Self { start, phase: start, ..self }
    }

    /// Renders with a position for each sample. The last one stays in force.
    pub fn render_modulated(&mut self, out: &mut [f32], position: &[f32]) {
        let (copies, last_wave, per_hz) =
            (&self.table.copies, (self.table.waves - 1) as f32, 1.0 / self.rate.hz());
        for (index, x) in out.iter_mut().enumerate() {
            position.get(index).inspect(|&&position| self.position.jump(position));
            let (cycles, place) = (self.hz.tick() * per_hz, self.position.tick() * last_wave);
            let height = |copy: usize| copies[copy].harmonics as f32 * cycles * (1.0 / TOP);
            while self.copy > 0 && height(self.copy - 1) < 1.0 {
                self.copy -= 1;
            }
            while height(self.copy) >= 1.0 {
                self.copy += 1;
            }
            let read = |copy: usize| {
                copies[copy].read(self.phase, place as usize, place - f32::from(place as u8))
            };
            let faded = (height(self.copy) - (1.0 - FADE)) * (1.0 / FADE);
            *x = if faded > 0.0 {
                math::lerp(read(self.copy), read(self.copy + 1), faded)
            } else {
                read(self.copy)
            };
            self.phase = self.phase.wrapping_add((cycles * math::CYCLE) as i64 as u32);
        }
        if !position.is_empty() {
            self.params.position = self.position.target();
        }
    }
}

impl Processor for WavetableOscillator {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.phase = self.start;
        self.hz.reset();
        self.position.reset();
    }

    fn is_idle(&self) -> bool {
        false
    }
}

impl Source for WavetableOscillator {
    fn render(&mut self, out: &mut [f32]) {
        self.render_modulated(out, &[]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::*;

    /// A sine, and 40 harmonics of one level.
    fn table() -> Wavetable {
        let wave = |count: u32| -> Vec<f32> {
            let sample = |n: u32| {
                (1..=count)
                    .map(|k| (TAU * f64::from(k * n) / 600.0).sin() / f64::from(count))
                    .sum::<f64>()
            };
            (0..600).map(|n| sample(n) as f32).collect()
        };
        Wavetable::new(&[wave(1), wave(40)]).unwrap()
    }

    #[test]
    fn it_keeps_the_promises() {
        let table = table();
        check_params(|| WavetableOscillator::new(RATE, &table, 220.0));
        let build = move |rate| WavetableOscillator::new(rate, &table, 70.0).with_position(0.5);
        Conformance::source(build)
            .params()
            .range(WavetableOscillator::FREQUENCY_HZ, 55.0..=880.0)
            .check();
        assert!(Wavetable::new(&[[0.0; 2]]).is_err() && Wavetable::new(&[[0.0; 9]; 0]).is_err());
    }

    #[test]
    fn its_harmonics_are_those_of_the_waves_and_its_aliases_stay_under_100_db() {
        let table = table();
        for hz in [61.0, 433.0, 641.0, 1_777.0, 5_003.0] {
            let out = render(
                &mut WavetableOscillator::new(RATE, &table, hz as f32).with_position(1.0),
                0.5,
            );
            let spectrum = Spectrum::new(RATE, &out);
            for k in (1..=40).map(f64::from).take_while(|k| k * hz < 16e3) {
                assert_near(spectrum.tone_db(k * hz), -32.04, 0.01);
            }
            assert!(spectrum.worst_alias_db(&[hz], 20e3) < -100.0, "{hz} Hz");
        }
        let between =
            render(&mut WavetableOscillator::new(RATE, &table, 100.0).with_position(0.5), 0.5);
        assert_near(Spectrum::new(RATE, &between).tone_db(100.0), 20.0 * 0.5125_f64.log10(), 0.01);
    }
}
