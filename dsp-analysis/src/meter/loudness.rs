//! Loudness in LUFS (ITU-R BS.1770-4 and EBU R 128).

use super::{PIECE, power_db, shortest};
use dsp_core::{SampleRate, math::sanitize};
use std::f64::consts::PI;

/// Makes a sine of 997 Hz read as its level, in spite of the weighting's gain there.
const OFFSET_DB: f32 = -0.691;
const STEPS_A_SECOND: u64 = 10;
const MOMENTARY_STEPS: usize = 4;
const SHORT_TERM_STEPS: usize = 30;
const ABSOLUTE_GATE_LUFS: f32 = -70.0;
/// Blocks 10 LU below the mean are left out.
const RELATIVE_GATE: f64 = 0.1;
const BINS_AN_LU: f32 = 50.0;
/// Up to +10 LUFS; louder blocks share the last bin, and still count at their true power.
const BINS: usize = 4_000;
const SURROUND_WEIGHT: f64 = 1.41;

/// The K-weighting of two channels at once: a high shelf, then a high-pass.
///
/// It runs in `f64`, which keeps the 38 Hz poles exact at 384 kHz.
#[derive(Clone, Debug, Default)]
struct Weighting {
    /// The last two values at the input, between the filters, and at the output.
    history: [[[f64; 2]; 2]; 3],
}

/// b0, b1, b2, a1 and a2 of each filter.
type Coefficients = [[f64; 5]; 2];

/// The standard's filters for 48 kHz, taken back to their analogue form as libebur128 does.
fn coefficients(rate: SampleRate) -> Coefficients {
    let poles = |hz: f64, q: f64| {
        let k = (PI * hz / f64::from(rate.get())).tan();
        let a0 = 1.0 + k / q + k * k;
        (k * k / a0, k / q / a0, 1.0 / a0, 2.0 * (k * k - 1.0) / a0, (1.0 - k / q + k * k) / a0)
    };
    let (low, band, high, a1, a2) = poles(1_681.974_450_955_533, 0.707_175_236_955_42);
    let gain = 10_f64.powf(3.999_843_853_973_347 / 20.0);
    let (band, high) = (band * gain.powf(0.499_666_774_154_541_6), high * gain);
    let shelf = [high + band + low, 2.0 * (low - high), high - band + low, a1, a2];
    let (.., a1, a2) = poles(38.135_470_876_024_44, 0.500_327_037_323_877_3);
    [shelf, [1.0, -2.0, 1.0, a1, a2]]
}

impl Weighting {
    /// The summed squares of each weighted channel.
    fn energy(&mut self, [shelf, high_pass]: &Coefficients, a: &[f32], b: &[f32]) -> [f64; 2] {
        type Pair = [f64; 2];
        // The newest output comes last, so that little waits for it.
        let filter = |&[b0, b1, b2, a1, a2]: &[f64; 5], new: Pair, x: [Pair; 2], y: [Pair; 2]| {
            [0, 1].map(|c| b0 * new[c] + b1 * x[0][c] + b2 * x[1][c] - a2 * y[1][c] - a1 * y[0][c])
        };
        let ([mut x, mut y, mut z], mut energy) = (self.history, [0.0; 2]);
        for (&a, &b) in a.iter().zip(b) {
            let input = [a.into(), b.into()];
            let shelved = filter(shelf, input, x, y);
            let output = filter(high_pass, shelved, y, z);
            (x, y, z) = ([input, x[0]], [shelved, y[0]], [output, z[0]]);
            energy = [0, 1].map(|c| energy[c] + output[c] * output[c]);
        }
        self.history = [x, y, z];
        for state in self.history.as_flattened_mut().as_flattened_mut() {
            *state = if sanitize(*state as f32) == 0.0 { 0.0 } else { *state };
        }
        energy.map(|energy| if energy.is_finite() { energy } else { 0.0 })
    }
}

/// Measures gated loudness. It never allocates after construction.
///
/// Four channels are taken for L R Ls Rs, five for L R C Ls Rs, and six for 5.1, whose LFE does not
/// count. In any other layout every channel counts alike.
#[derive(Clone, Debug)]
pub struct LoudnessMeter {
    rate: SampleRate,
    coefficients: Coefficients,
    weights: Vec<f64>,
    pairs: Vec<Weighting>,
    frames: u64,
    steps_done: u64,
    step_energy: f64,
    /// The mean square of the last steps, newest first.
    recent: [f64; SHORT_TERM_STEPS],
    /// By loudness, the count and summed power of the 400 ms blocks above the absolute gate.
    histogram: Vec<(f64, f64)>,
}

impl LoudnessMeter {
    /// A meter of so many channels.
    pub fn new(rate: SampleRate, channels: usize) -> Self {
        let weight = |channel| match (channels, channel) {
            (6, 3) => 0.0,
            (4..=6, _) if channel + 2 >= channels => SURROUND_WEIGHT,
            _ => 1.0,
        };
        Self {
            rate,
            coefficients: coefficients(rate),
            weights: (0..channels).map(weight).collect(),
            pairs: vec![Weighting::default(); channels.div_ceil(2)],
            frames: 0,
            steps_done: 0,
            step_energy: 0.0,
            recent: [0.0; SHORT_TERM_STEPS],
            histogram: vec![(0.0, 0.0); BINS],
        }
    }

    /// Takes the next block, a slice for each channel. The shortest counts.
    pub fn push(&mut self, channels: &[impl AsRef<[f32]>]) {
        let (mut start, len) = (0, shortest(channels));
        while start < len {
            let step_end = (self.steps_done + 1) * u64::from(self.rate.get()) / STEPS_A_SECOND;
            let end = len.min(start + PIECE.min((step_end - self.frames) as usize));
            let pairs = self.pairs.iter_mut().zip(channels.chunks(2)).zip(self.weights.chunks(2));
            for ((weighting, pair), weights) in pairs {
                let [a, b] = [0, pair.len() - 1].map(|i| &pair[i].as_ref()[start..end]);
                let energy = weighting.energy(&self.coefficients, a, b);
                let weighted = weights.iter().zip(energy).take(pair.len()).map(|(w, e)| w * e);
                self.step_energy += weighted.sum::<f64>();
            }
            self.frames += (end - start) as u64;
            start = end;
            if self.frames == step_end {
                self.end_step();
            }
        }
    }

    /// Forgets all that has been pushed.
    pub fn reset(&mut self) {
        self.pairs.fill(Weighting::default());
        (self.frames, self.steps_done, self.step_energy) = (0, 0, 0.0);
        self.recent.fill(0.0);
        self.histogram.fill((0.0, 0.0));
    }

    fn end_step(&mut self) {
        self.steps_done += 1;
        self.recent.rotate_right(1);
        self.recent[0] = self.step_energy * STEPS_A_SECOND as f64 / f64::from(self.rate.get());
        self.step_energy = 0.0;
        if let Some(lufs) = self.momentary_lufs() {
            let power = self.recent_power(MOMENTARY_STEPS);
            let bin = (((lufs - ABSOLUTE_GATE_LUFS) * BINS_AN_LU) as usize).min(BINS - 1);
            self.histogram[bin].0 += 1.0;
            self.histogram[bin].1 += power;
        }
    }

    fn recent_power(&self, steps: usize) -> f64 {
        let is_full = self.steps_done >= steps as u64;
        if is_full { self.recent[..steps].iter().sum::<f64>() / steps as f64 } else { 0.0 }
    }

    /// The integrated loudness of all that has been pushed. `None` if that is shorter than 400 ms,
    /// or never louder than -70 LUFS.
    pub fn lufs(&self) -> Option<f32> {
        let mean_above = |gate: f64| {
            let bins = self.histogram.iter().filter(|(count, power)| *power > gate * count);
            let (count, power) = bins.fold((0.0, 0.0), |sum, bin| (sum.0 + bin.0, sum.1 + bin.1));
            power / f64::max(count, 1.0)
        };
        audible_lufs(mean_above(RELATIVE_GATE * mean_above(0.0)))
    }

    /// The loudness of the last 400 ms, updated every 100 ms. `None` below -70 LUFS.
    pub fn momentary_lufs(&self) -> Option<f32> {
        audible_lufs(self.recent_power(MOMENTARY_STEPS))
    }

    /// The loudness of the last 3 s, updated every 100 ms. `None` below -70 LUFS.
    pub fn short_term_lufs(&self) -> Option<f32> {
        audible_lufs(self.recent_power(SHORT_TERM_STEPS))
    }
}

fn audible_lufs(power: f64) -> Option<f32> {
    power_db(power).map(|db| db + OFFSET_DB).filter(|&lufs| lufs > ABSOLUTE_GATE_LUFS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::{RATE, assert_near, assert_no_alloc, sine};

    fn meter_after(parts: &[(f64, f64)]) -> LoudnessMeter {
        let mut meter = LoudnessMeter::new(RATE, 2);
        for &(db, seconds) in parts {
            let tone = sine(RATE, 1_000.0, 10_f64.powf(db / 20.0), seconds);
            assert_no_alloc(|| meter.push(&[&tone, &tone]));
        }
        meter
    }

    /// Cases 1, 4 and 5 of EBU Tech 3341.
    #[test]
    fn the_ebu_test_tones_read_minus_23() {
        let steady = meter_after(&[(-23.0, 20.0)]);
        let gated = [(-72.0, 10.0), (-36.0, 10.0), (-23.0, 60.0), (-36.0, 10.0), (-72.0, 10.0)];
        for lufs in [
            steady.lufs(),
            steady.momentary_lufs(),
            steady.short_term_lufs(),
            meter_after(&gated).lufs(),
            meter_after(&[(-26.0, 20.0), (-20.0, 20.1), (-26.0, 20.0)]).lufs(),
        ] {
            assert_near(lufs.unwrap(), -23.0, 0.1);
        }
    }

    #[test]
    fn the_test_tone_reads_minus_23_at_the_rates_of_dxd() {
        for rate in [SampleRate::new(352_800).unwrap(), SampleRate::MAX] {
            let (mut meter, tone) =
                (LoudnessMeter::new(rate, 2), sine(rate, 1_000.0, 10_f64.powf(-23.0 / 20.0), 1.0));
            meter.push(&[&tone, &tone]);
            assert_near(meter.lufs().unwrap(), -23.0, 0.1);
        }
    }

    #[test]
    fn a_short_hit_and_near_silence_have_no_loudness() {
        assert_eq!(meter_after(&[(-6.0, 0.25)]).lufs(), None);
        assert_eq!(meter_after(&[(-80.0, 2.0)]).lufs(), None);
    }

    #[test]
    fn a_nan_spoils_only_its_own_piece() {
        let mut tone = sine(RATE, 1_000.0, 0.1, 5.0);
        tone[100_000] = f32::NAN;
        let mut meter = LoudnessMeter::new(RATE, 2);
        meter.push(&[&tone, &tone]);
        assert_near(meter.lufs().unwrap(), -20.0, 0.05);
    }
}
