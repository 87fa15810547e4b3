//! The response of [`Svf`](dsp_core::filter::Svf) on two channels at once.
//!
//! A moving filter waits on its own last sample, so a second channel in the same loop is nearly
//! free. Its coefficients are designed once a step, and joined by straight lines. That is stable,
//! since each design shrinks the state, and so does any blend of two.

use super::{Block, Ramp, Step};
use dsp_core::{SampleRate, block::CHUNK, math};

pub(super) struct TwinFilter {
    rate: SampleRate,
    coefficients: [Ramp; 6],
    /// The two integrators, for each channel.
    band: [f32; 2],
    low: [f32; 2],
}

/// Three coefficients of the recursion, then the mix of the input and the two integrators.
#[inline(always)]
fn design(rate: SampleRate, [cutoff_hz, q, morph]: [f32; 3]) -> [f32; 6] {
    let (sin, cos) = math::tan_pi_ratio(math::clamp(cutoff_hz / rate.hz(), 1e-5, 0.49));
    let (damping, morph) = (1.0 / math::clamp(q, 0.05, 200.0), math::clamp(morph, 0.0, 1.0));
    let loss = sin + damping * cos;
    let scale = 2.0 * sin / (cos * cos + sin * loss);
    let [outer, band] = math::pan_gains(1.0 - 4.0 * (morph - 0.5).abs());
    let [high, low] = if morph < 0.5 { [0.0, outer] } else { [outer, 0.0] };
    [scale * loss, scale * cos, scale * sin, high, band - damping * high, low - high]
}

impl TwinFilter {
    /// `controls` are the cutoff, the Q and the type. Any values are safe.
    pub(super) fn new(rate: SampleRate, controls: [f32; 3]) -> Self {
        let coefficients = design(rate, controls).map(Ramp::at_rest);
        Self { rate, coefficients, band: [0.0; 2], low: [0.0; 2] }
    }

    /// Filters one step, and reaches `controls` at its end.
    #[inline(always)]
    pub(super) fn process(&mut self, step: &Step, controls: [f32; 3], channels: &mut [Block; 2]) {
        for (ramp, to) in self.coefficients.iter_mut().zip(design(self.rate, controls)) {
            ramp.aim(to);
        }
        let [leak, cross, feed, direct, of_band, of_low] = self.coefficients;
        let [mut leaks, mut crosses, mut feeds] = [[0.0; CHUNK]; 3];
        step.fill(&mut leaks, leak);
        step.fill(&mut crosses, cross);
        step.fill(&mut feeds, feed);

        // Side by side in memory, the two channels share each instruction of the recursion.
        let mut pairs = [[0.0; 2]; CHUNK];
        for (i, pair) in pairs.iter_mut().enumerate() {
            *pair = [channels[0][i], channels[1][i]];
        }
        let [mut bands, mut lows] = [[[0.0; 2]; CHUNK + 1]; 2];
        let Self { mut band, mut low, .. } = *self;
        (bands[0], lows[0]) = (band, low);
        for i in 0..step.frames.min(CHUNK) {
            let error = [0, 1].map(|c| pairs[i][c] - low[c]);
            low = [0, 1].map(|c| (low[c] + crosses[i] * band[c]) + feeds[i] * error[c]);
            band = [0, 1].map(|c| (band[c] - leaks[i] * band[c]) + crosses[i] * error[c]);
            (bands[i + 1], lows[i + 1]) = (band, low);
        }
        (self.band, self.low) = (band.map(math::sanitize), low.map(math::sanitize));

        for (i, &t) in step.progress.iter().enumerate() {
            for (c, channel) in channels.iter_mut().enumerate() {
                let (band, low) = (bands[i][c] + bands[i + 1][c], lows[i][c] + lows[i + 1][c]);
                channel[i] =
                    direct.at(t) * channel[i] + 0.5 * (of_band.at(t) * band + of_low.at(t) * low);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::{RATE, assert_near};
    use dsp_core::{Effect, Seed, block, filter::Svf};

    fn step() -> Step {
        let progress = core::array::from_fn(|frame| frame as f32 / CHUNK as f32);
        Step { frames: CHUNK, seconds: 0.0, time_s: 0.0, progress }
    }

    #[test]
    fn each_channel_is_filtered_as_by_an_svf() {
        let mut rng = Seed(0).rng();
        for morph in [0.0, 0.3, 0.5, 0.8, 1.0] {
            let mut twin = TwinFilter::new(RATE, [900.0, 4.0, morph]);
            let mut svfs = [(); 2].map(|()| Svf::new(RATE, 900.0).with_q(4.0).with_morph(morph));
            for _ in 0..20 {
                let input = [(); 2].map(|()| [(); CHUNK].map(|()| rng.uniform(-1.0..=1.0)));
                let mut output = input;
                twin.process(&step(), [900.0, 4.0, morph], &mut output);
                for ((svf, mut expected), got) in svfs.iter_mut().zip(input).zip(output) {
                    svf.process(&mut expected);
                    got.into_iter().zip(expected).for_each(|(x, y)| assert_near(x, y.into(), 1e-4));
                }
            }
        }
    }

    #[test]
    fn controls_that_leap_about_leave_it_stable() {
        let (mut twin, mut rng) = (TwinFilter::new(RATE, [f32::NAN; 3]), Seed(0).rng());
        for _ in 0..5000 {
            let controls = [rng.uniform(0.0..=15.0).exp2(), rng.uniform(0.0..=25.0), rng.unit()];
            let mut audio = [[(); CHUNK].map(|()| rng.uniform(-0.1..=0.1)); 2];
            twin.process(&step(), controls, &mut audio);
            assert!((1e-6..5.0).contains(&block::peak(&audio[1])));
        }
    }
}
