//! Loudness in LUFS (ITU-R BS.1770-4, and EBU Tech 3341 and 3342).

use super::{PIECE, power_db, shortest};
use dsp_core::{SampleRate, math::sanitize, stereo::SpeakerMask};
use std::f64::consts::PI;

/// Makes a sine of 997 Hz read as its level, in spite of the weighting's gain there.
const OFFSET_DB: f32 = -0.691;
/// Maxima are looked for at each step, and all else is updated every 100 ms.
const STEPS_A_SECOND: u64 = 100;
const UPDATE_STEPS: u64 = 10;
const MOMENTARY_STEPS: usize = 40;
const SHORT_TERM_STEPS: usize = 300;
/// Below this rate a file holds nothing that counts as loudness.
const LOWEST_RATE_HZ: u32 = 200;
const ABSOLUTE_GATE_LUFS: f32 = -70.0;
/// Blocks 10 LU below the mean are left out.
const RELATIVE_GATE: f64 = 0.1;
/// For the loudness range, that is 20 LU.
const RANGE_GATE: f64 = 0.01;
const RANGE_PERCENTILES: [f64; 2] = [0.1, 0.95];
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
fn coefficients(rate_hz: u32) -> Coefficients {
    let poles = |hz: f64, q: f64| {
        let k = (PI * (hz / f64::from(rate_hz)).min(0.49)).tan();
        let a0 = 1.0 + k / q + k * k;
        (k * k / a0, k / q / a0, 1.0 / a0, 2.0 * (k * k - 1.0) / a0, (1.0 - k / q + k * k) / a0)
    };
    let (low, band, high, a1, a2) = poles(1_681.974_450_955_533, 0.707_175_236_955_42);
    let gain = 10_f64.powf(3.999_843_853_973_347 / 20.0);
    let (band, high) = (band * gain.powf(0.499_666_774_154_541_6), high * gain);
    let shelf = [high + band + low, 2.0 * (low - high), high - band + low, a1, a2];
    let (.., high, a1, a2) = poles(38.135_470_876_024_44, 0.500_327_037_323_877_3);
    // The standard leaves this numerator unscaled, which gains 0.04 dB at 48 kHz, and ever more below.
    let gain = if rate_hz < SampleRate::MIN.get() { 1.005 * high } else { 1.0 };
    [shelf, [gain, -2.0 * gain, gain, a1, a2]]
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

/// By loudness, the count and summed power of the blocks above the absolute gate.
#[derive(Clone, Debug)]
struct Histogram(Vec<(f64, f64)>);

impl Histogram {
    fn add(&mut self, power: f64) {
        if let Some(lufs) = audible_lufs(power) {
            let bin =
                &mut self.0[(((lufs - ABSOLUTE_GATE_LUFS) * BINS_AN_LU) as usize).min(BINS - 1)];
            *bin = (bin.0 + 1.0, bin.1 + power);
        }
    }

    /// The bins above this share of the mean power.
    fn gated(&self, share: f64) -> impl Iterator<Item = (f64, f64)> + Clone {
        let gate = share * mean_power(self.0.iter().copied());
        self.0.iter().copied().filter(move |(count, power)| *power > gate * count)
    }
}

fn mean_power(bins: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (count, power) = bins.fold((0.0, 0.0), |sum, bin| (sum.0 + bin.0, sum.1 + bin.1));
    power / f64::max(count, 1.0)
}

/// Measures gated loudness. It never allocates after construction.
///
/// Unless it is told the [speakers](Self::with_speakers), four channels are taken for L R Ls Rs, five for L R C Ls Rs, and six for 5.1, whose LFE does not
/// count. In any other layout every channel counts alike.
#[derive(Clone, Debug)]
pub struct LoudnessMeter {
    rate_hz: u32,
    coefficients: Coefficients,
    weights: Vec<f64>,
    pairs: Vec<Weighting>,
    frames: u64,
    steps_done: u64,
    step_energy: f64,
    /// The mean square of the last steps, newest first.
    recent: [f64; SHORT_TERM_STEPS],
    /// The momentary and the short-term power: at the last update, at their highest, and in all.
    powers: [f64; 2],
    max_powers: [f64; 2],
    histograms: [Histogram; 2],
}

impl LoudnessMeter {
    /// A meter of so many channels.
    pub fn new(rate: SampleRate, channels: usize) -> Self {
        Self::build(rate.get(), channels)
    }

    pub(super) fn at_any_rate(rate_hz: u32, channels: usize) -> Option<Self> {
        (rate_hz >= LOWEST_RATE_HZ).then(|| Self::build(rate_hz, channels))
    }

    fn build(rate_hz: u32, channels: usize) -> Self {
        let weight = |channel| match (channels, channel) {
            (6, 3) => 0.0,
            (4..=6, _) if channel + 2 >= channels => SURROUND_WEIGHT,
            _ => 1.0,
        };
        Self {
            rate_hz,
            coefficients: coefficients(rate_hz),
            weights: (0..channels).map(weight).collect(),
            pairs: vec![Weighting::default(); channels.div_ceil(2)],
            frames: 0,
            steps_done: 0,
            step_energy: 0.0,
            recent: [0.0; SHORT_TERM_STEPS],
            powers: [0.0; 2],
            max_powers: [0.0; 2],
            histograms: [(); 2].map(|()| Histogram(vec![(0.0, 0.0); BINS])),
        }
    }

    /// Weighs the channels by their loudspeakers, if there is one for each: the LFE not at all,
    /// and those from 60 to 120 degrees by 1.5 dB more. The back pair lies there unless there is a
    /// side pair too.
    #[must_use]
    pub fn with_speakers(mut self, speakers: SpeakerMask) -> Self {
        let sides = SpeakerMask::SIDE_LEFT | SpeakerMask::SIDE_RIGHT;
        let surrounds = if speakers.has_any(sides) {
            sides
        } else {
            SpeakerMask::BACK_LEFT | SpeakerMask::BACK_RIGHT
        };
        let weight = |speaker: SpeakerMask| match speaker {
            SpeakerMask::LFE => 0.0,
            _ if speaker.has_any(surrounds) => SURROUND_WEIGHT,
            _ => 1.0,
        };
        // A lone channel is a programme, whatever it is labelled as.
        if speakers.iter().count() == self.weights.len() && self.weights.len() > 1 {
            self.weights = speakers.iter().map(weight).collect();
        }
        self
    }

    /// Takes the next block, a slice for each channel. The shortest counts.
    pub fn push(&mut self, channels: &[impl AsRef<[f32]>]) {
        let (mut start, len) = (0, shortest(channels));
        while start < len {
            let step_end = (self.steps_done + 1) * u64::from(self.rate_hz) / STEPS_A_SECOND;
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
        (self.powers, self.max_powers) = Default::default();
        self.histograms.iter_mut().for_each(|histogram| histogram.0.fill((0.0, 0.0)));
    }

    fn end_step(&mut self) {
        self.steps_done += 1;
        self.recent.rotate_right(1);
        self.recent[0] = self.step_energy * STEPS_A_SECOND as f64 / f64::from(self.rate_hz);
        self.step_energy = 0.0;
        let powers = [MOMENTARY_STEPS, SHORT_TERM_STEPS].map(|steps| self.recent_power(steps));
        self.max_powers = [0, 1].map(|window| self.max_powers[window].max(powers[window]));
        if self.steps_done.is_multiple_of(UPDATE_STEPS) {
            self.powers = powers;
            self.histograms
                .iter_mut()
                .zip(powers)
                .for_each(|(histogram, power)| histogram.add(power));
        }
    }

    fn recent_power(&self, steps: usize) -> f64 {
        let is_full = self.steps_done >= steps as u64;
        if is_full { self.recent[..steps].iter().sum::<f64>() / steps as f64 } else { 0.0 }
    }

    /// The integrated loudness of all that has been pushed. `None` if that is shorter than 400 ms,
    /// or never louder than -70 LUFS.
    pub fn lufs(&self) -> Option<f32> {
        audible_lufs(mean_power(self.histograms[0].gated(RELATIVE_GATE)))
    }

    /// The loudness range: the spread of the short-term loudness, from its 10th percentile to its
    /// 95th. `None` for less than 3 s of sound.
    pub fn loudness_range_lu(&self) -> Option<f32> {
        let bins = self.histograms[1].gated(RANGE_GATE);
        let last = bins.clone().map(|bin| bin.0).sum::<f64>() - 1.0;
        let [low, high] = RANGE_PERCENTILES.map(|share| {
            let mut below = 0.0;
            let (count, power) = bins.clone().find(|bin| {
                below += bin.0;
                below > (share * last).round()
            })?;
            audible_lufs(power / count)
        });
        Some(high? - low?)
    }

    /// The highest loudness of any 400 ms.
    pub fn max_momentary_lufs(&self) -> Option<f32> {
        audible_lufs(self.max_powers[0])
    }

    /// The highest loudness of any 3 s.
    pub fn max_short_term_lufs(&self) -> Option<f32> {
        audible_lufs(self.max_powers[1])
    }

    /// The loudness of the last 400 ms, updated every 100 ms. `None` below -70 LUFS.
    pub fn momentary_lufs(&self) -> Option<f32> {
        audible_lufs(self.powers[0])
    }

    /// The loudness of the last 3 s, updated every 100 ms. `None` below -70 LUFS.
    pub fn short_term_lufs(&self) -> Option<f32> {
        audible_lufs(self.powers[1])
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
