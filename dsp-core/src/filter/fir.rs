//! Finite impulse responses, and their design by a windowed sinc (Kaiser, 1974).

use crate::block::{self, CHUNK};
use crate::{RangeError, Smoother, math, params, prelude::*, simd};
use alloc::{vec, vec::Vec};
use core::f32::consts::PI;

/// A Kaiser window of this beta stops 100 dB, over a transition of so many bins.
const BETA: f64 = 10.4;
const TRANSITION_BINS: f32 = 6.7;

/// A filter of your own taps, or a linear-phase band that is designed for you.
///
/// Its work grows with the taps. Beyond a few hundred, use `dsp_spectral::Convolver`.
///
/// ```
/// use dsp_core::{filter::Fir, prelude::*};
///
/// let rate = SampleRate::new(48_000)?;
/// let telephone = Fir::windowed_sinc(rate, 200.0).with_low_hz(300.0).with_high_hz(3_400.0);
/// let mean = Fir::new(rate, &[0.25; 4])?;
/// assert_eq!((telephone.latency_frames(), mean.latency_frames()), (804, 0));
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fir {
    params: FirParams,
    rate: SampleRate,
    /// Empty for taps that were given.
    window: Vec<f32>,
    taps: Vec<f32>,
    /// The taps that are fading out, and their share.
    old_taps: Vec<f32>,
    old_share: Smoother,
    /// The past that the taps reach, and then room for a chunk.
    input: Vec<f32>,
}

params! {
    impl Fir, self.params: FirParams;

    /// The lower edge of a windowed sinc, where it is 6 dB down. At 0 it is a low-pass.
    low_hz in 0.0..=22_000.0 = 0.0 => self.design();
    /// The upper edge. At the top of its range it is a high-pass; under `low_hz`, a band-stop.
    high_hz in 20.0..=24_000.0 = 2_000.0 => self.design();
}

impl Fir {
    /// The most taps.
    pub const MAX_TAPS: usize = 65_535;

    /// A filter whose impulse response is `taps`. It reports no latency, and ignores the edges.
    ///
    /// # Errors
    /// For no taps, or too many.
    pub fn new(rate: SampleRate, taps: &[f32]) -> Result<Self, RangeError> {
        RangeError::check("the count of taps", taps.len() as f64, 1.0..=Self::MAX_TAPS as f64)?;
        Ok(Self::of(rate, taps.iter().copied().map(math::sanitize).collect(), Vec::new()))
    }

    /// A low-pass at 2 kHz, until its edges are set. Each edge goes from flat to -100 dB within
    /// `transition_hz`, which is clamped to 40..=8000. The latency is 3.35 s over that.
    pub fn windowed_sinc(rate: SampleRate, transition_hz: f32) -> Self {
        let transition_hz = math::clamp(transition_hz, 40.0, 8_000.0);
        let half = rate.frames(0.5 * TRANSITION_BINS / transition_hz) as i32;
        let kaiser = |n: i32| {
            math::bessel_i0(BETA * BETA * (1.0 - f64::from(n * n) / f64::from(half * half)))
        };
        let window: Vec<f32> = (-half..=half).map(|n| (kaiser(n) / kaiser(0)) as f32).collect();
        Self::of(rate, vec![0.0; window.len()], window).with_defaults()
    }

    fn of(rate: SampleRate, taps: Vec<f32>, window: Vec<f32>) -> Self {
        let (old_share, input) =
            (Smoother::new(rate, 0.0, 0.0..=1.0), vec![0.0; taps.len() - 1 + CHUNK]);
        Self {
            params: FirParams::default(),
            rate,
            window,
            old_taps: taps.clone(),
            taps,
            old_share,
            input,
        }
    }

    /// The impulse response.
    pub fn taps(&self) -> &[f32] {
        &self.taps
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        let past = self.taps.len() - 1;
        self.input[past] = math::sanitize(input);
        let sum = |taps: &[f32]| taps.iter().rev().zip(&self.input).map(|(tap, x)| x * tap).sum();
        let (new, share) = (sum(&self.taps), self.old_share.tick());
        let output = if share > 0.0 { math::lerp(new, sum(&self.old_taps), share) } else { new };
        self.input.copy_within(1..=past, 0);
        math::sanitize(output)
    }

    fn design(&mut self) {
        let cycles = |hz: f32| {
            if hz < Self::HIGH_HZ.max { f64::from(hz / self.rate.hz()).min(0.5) } else { 0.5 }
        };
        let (low, high) = (cycles(self.params.low_hz), cycles(self.params.high_hz));
        let (half, share) = (self.window.len() / 2, self.old_share.value());
        let sine = |cycles: f64| math::sin_cycles((cycles - f64::from(cycles as i32)) as f32);
        for (n, ((tap, old), window)) in
            self.taps.iter_mut().zip(&mut self.old_taps).zip(&self.window).enumerate()
        {
            *old = math::lerp(*tap, *old, share);
            *tap = match n.abs_diff(half) as f64 {
                0.0 => (2.0 * (high - low)) as f32 + f32::from(high < low),
                n => window * (sine(high * n) - sine(low * n)) / (PI * n as f32),
            };
        }
        self.old_share.jump(1.0);
        self.old_share.set(0.0);
    }
}

#[inline(always)]
fn convolve(taps: &[f32], input: &[f32]) -> [f32; CHUNK] {
    let mut sums = [0.0; CHUNK];
    for (&tap, input) in taps.iter().rev().zip(input.windows(CHUNK)) {
        block::add_scaled(&mut sums, input, tap);
    }
    sums
}

impl Processor for Fir {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.input.fill(0.0);
        self.old_share.reset();
    }

    fn is_idle(&self) -> bool {
        block::peak(&self.input[..self.taps.len() - 1]) == 0.0
    }

    fn latency_frames(&self) -> usize {
        self.window.len() / 2
    }
}

impl Effect for Fir {
    fn process(&mut self, block: &mut [f32]) {
        let past = self.taps.len() - 1;
        simd::vectorize(
            #[inline(always)]
            || {
                for chunk in block.chunks_mut(CHUNK) {
                    block::sanitize(chunk);
                    self.input[past..][..chunk.len()].copy_from_slice(chunk);
                    let new = convolve(&self.taps, &self.input);
                    let old = if self.old_share.is_gliding() {
                        convolve(&self.old_taps, &self.input)
                    } else {
                        new
                    };
                    self.old_share.fill(chunk);
                    for ((x, new), old) in chunk.iter_mut().zip(new).zip(old) {
                        *x = math::sanitize(math::lerp(new, old, *x));
                    }
                    self.input.copy_within(chunk.len()..chunk.len() + past, 0);
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn it_keeps_the_promises() {
        check_params(|| Fir::windowed_sinc(RATE, 2_000.0));
        let check =
            Conformance::effect(|rate| Fir::windowed_sinc(rate, 2_000.0)).seconds(0.2).params();
        check.range(Fir::HIGH_HZ, 500.0..=8_000.0).range(Fir::LOW_HZ, 0.0..=400.0).check();
    }

    #[test]
    fn its_impulse_response_is_its_taps() {
        let out = process(&mut Fir::new(RATE, &[0.5, -1.0, 0.25]).unwrap(), &impulse(4));
        assert_eq!(out, [0.5, -1.0, 0.25, 0.0]);
        assert!(Fir::new(RATE, &[]).is_err());
    }

    #[test]
    fn a_band_is_flat_within_its_edges_and_100_db_down_beyond() {
        let band = |low, high| Fir::windowed_sinc(RATE, 500.0).with_low_hz(low).with_high_hz(high);
        for (hz, is_inside) in [
            (100, false),
            (1_750, false),
            (2_250, true),
            (5_750, true),
            (6_250, false),
            (20_000, false),
        ] {
            let [passed, stopped] =
                [band(2e3, 6e3), band(6e3, 2e3)].map(|mut fir| gain_db_at(&mut fir, hz));
            let [flat, gone] = if is_inside { [passed, stopped] } else { [stopped, passed] };
            assert!(flat.abs() < 0.001 && gone < -100.0, "{hz} Hz: {flat} and {gone} dB");
        }
    }
}
