//! Thickens a sound with copies that waver in pitch, as the string ensembles of the 1970s do.

use super::DelayLine;
use crate::block::{self, CHUNK};
use crate::modulation::{Lfo, LfoShape};
use crate::{Smoother, dispatch, math, params, prelude::*};
use fearless_simd::Simd;

/// The mean delay of each side's copies. They differ, or the copies would meet and comb deeply.
const DELAYS_S: [[f32; 3]; 2] = [[0.011, 0.017, 0.025], [0.013, 0.0195, 0.023]];
const COPY_GAIN: f32 = 0.577;

/// Three copies on each side, whose delays move a third of a cycle apart.
#[derive(Clone, Debug)]
pub struct Chorus {
    params: ChorusParams,
    /// A sine and a cosine, of which each copy's wave is a mix.
    lfos: [Lfo; 2],
    lines: [DelayLine; 2],
    depth: Smoother,
    mix: Smoother,
}

params! {
    impl Chorus, self.params: ChorusParams;

    /// How fast the copies waver.
    rate_hz in 0.05..=8.0 = 0.7 => self.lfos.iter_mut().for_each(|lfo| lfo.set_frequency_hz(rate_hz));
    /// How far their delays move each way.
    depth_s in 0.0..=0.008 = 0.002 => self.depth.set(depth_s);
    /// From the input alone to the copies alone.
    mix in 0.0..=1.0 = 0.5 => self.mix.set(mix);
}

impl Chorus {
    /// A gentle chorus, whose copies are up to 15 cents out of tune.
    pub fn new(rate: SampleRate) -> Self {
        let lfos = [0.0, 0.25].map(|phase| Lfo::new(rate, LfoShape::Sine, 0.0).with_phase(phase));
        let (lines, mix) = (
            [(); 2].map(|()| DelayLine::new(rate, 0.034 + CHUNK as f32 / rate.hz())),
            Smoother::new(rate, 0.0, 0.0..=1.0),
        );
        Self { params: ChorusParams::default(), lfos, lines, depth: mix.with_time_s(0.1), mix }
            .with_defaults()
    }

    #[inline(always)]
    fn process_chunk<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let (frames, rate_hz) = (left.len(), self.sample_rate().hz());
        let [mut sin, mut cos, mut depth, mut mix] = [[0.0; CHUNK]; 4];
        self.lfos[0].render(&mut sin[..frames]);
        self.lfos[1].render(&mut cos[..frames]);
        self.depth.fill(&mut depth[..frames]);
        self.mix.fill(&mut mix[..frames]);
        for (side, (line, out)) in self.lines.iter_mut().zip([left, right]).enumerate() {
            let [mut wet, mut copy] = [[0.0; CHUNK]; 2];
            block::sanitize(out);
            line.push_block(out);
            for (index, delay_s) in DELAYS_S[side].into_iter().enumerate() {
                let turn = (2 * index + side) as f32 / 6.0;
                let (a, b) = (math::cos_cycles(turn), math::sin_cycles(turn));
                let places = line.places(
                    frames,
                    #[inline(always)]
                    |i| (delay_s + depth[i] * (a * sin[i] + b * cos[i])) * rate_hz,
                );
                line.read_chunk(simd, &places, 0, frames, &mut copy[..frames]);
                block::add(&mut wet, &copy);
            }
            for ((x, wet), mix) in out.iter_mut().zip(wet).zip(mix) {
                *x = math::sanitize(math::lerp(*x, COPY_GAIN * wet, mix));
            }
        }
    }
}

impl Processor for Chorus {
    fn sample_rate(&self) -> SampleRate {
        self.lfos[0].sample_rate()
    }

    fn reset(&mut self) {
        self.lfos.iter_mut().for_each(Lfo::reset);
        self.lines.iter_mut().for_each(DelayLine::clear);
        self.depth.reset();
        self.mix.reset();
    }

    fn is_idle(&self) -> bool {
        self.lines.iter().all(DelayLine::is_silent)
    }
}

impl StereoEffect for Chorus {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        dispatch!(simd => for (left, right) in block::stereo_chunks(left, right) {
            self.process_chunk(simd, left, right);
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn its_copies_waver_as_far_as_the_slope_of_their_delay_and_add_nothing_else() {
        check_params(|| Chorus::new(RATE));
        let (mut left, mut right) = (sine(RATE, 1e3, 1.0, 4.0), sine(RATE, 1e3, 1.0, 4.0));
        Chorus::new(RATE)
            .with_rate_hz(2.0)
            .with_depth_s(0.004)
            .with_mix(1.0)
            .process(&mut left, &mut right);
        // 2π times 2 Hz times 4 ms is 5%.
        let spectrum = Spectrum::new(RATE, &left);
        assert!(
            spectrum.band_db(1_040.0..1_052.0) > -25.0 && spectrum.band_db(1_090.0..20e3) < -95.0
        );
        assert!(left != right);
    }
}
