//! A mono delay whose time may move on every sample.

use super::stability::{SAFE_FEEDBACK, Stabilizer};
use super::{DelayLine, MAX_FEEDBACK};
use crate::block::{self, CHUNK};
use crate::{Smoother, dispatch, math, param_table, prelude::*};
use fearless_simd::Simd;

/// How long a change of time takes. The pitch bends meanwhile, as on tape.
const TIME_GLIDE_S: f32 = 0.05;

/// A fractional delay with feedback: the heart of a vibrato, chorus, flanger or comb filter.
///
/// It starts with no feedback and only the delayed signal in its output. Its tail dies away under
/// any modulation: at a feedback beyond ±0.79, a time that moves fast is read with less treble.
///
/// ```
/// use dsp_core::{delay::Delay, prelude::*};
///
/// let mut flanger = Delay::new(SampleRate::new(48_000)?, 0.01).with_feedback(0.7).with_mix(0.5);
/// let time_s: [f32; 64] = core::array::from_fn(|frame| 0.002 + 1e-7 * frame as f32);
/// flanger.process_modulated(&mut [0.5; 64], &time_s);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Delay {
    rate: SampleRate,
    line: DelayLine,
    time_s: Smoother,
    feedback: Smoother,
    mix: Smoother,
    stabilizer: Stabilizer,
}

impl Delay {
    /// A delay of `max_time_s` (at most 60), which is also the longest that it can be set to.
    pub fn new(rate: SampleRate, max_time_s: f32) -> Self {
        let line = DelayLine::new(rate, max_time_s);
        let longest_s = line.max_frames() as f32 / rate.hz();
        Self {
            rate,
            line,
            time_s: Smoother::new(rate, max_time_s, 0.0..=longest_s).with_time_s(TIME_GLIDE_S),
            feedback: Smoother::new(rate, 0.0, -MAX_FEEDBACK..=MAX_FEEDBACK),
            mix: Smoother::new(rate, 1.0, 0.0..=1.0),
            stabilizer: Stabilizer::default(),
        }
    }

    /// As [`set_time_s`](Self::set_time_s), at once.
    #[must_use]
    pub fn with_time_s(mut self, time_s: f32) -> Self {
        self.time_s.jump(time_s);
        self
    }

    /// As [`set_feedback`](Self::set_feedback), at once.
    #[must_use]
    pub fn with_feedback(mut self, feedback: f32) -> Self {
        self.feedback.jump(feedback);
        self
    }

    /// As [`set_mix`](Self::set_mix), at once.
    #[must_use]
    pub fn with_mix(mut self, mix: f32) -> Self {
        self.mix.jump(mix);
        self
    }

    /// Sets the time, clamped from two frames to the longest. It glides over 50 ms.
    pub fn set_time_s(&mut self, time_s: f32) {
        self.time_s.set(time_s);
    }

    /// Sets the gain from one repeat to the next, clamped to ±0.99.
    pub fn set_feedback(&mut self, feedback: f32) {
        self.feedback.set(feedback);
    }

    /// Sets the balance from 0 (the input alone) to 1 (the delayed signal alone).
    pub fn set_mix(&mut self, mix: f32) {
        self.mix.set(mix);
    }

    /// Processes with a time for each sample. The last one stays in force.
    pub fn process_modulated(&mut self, block: &mut [f32], time_s: &[f32]) {
        let (head, time_s, rest) = block::split_at_control(block, time_s);
        for (chunk, time_s) in head.chunks_mut(CHUNK).zip(time_s.chunks(CHUNK)) {
            self.process_chunk(chunk, time_s);
        }
        if let Some(&last) = time_s.last() {
            self.time_s.jump(last);
        }
        self.process(rest);
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        let time_s = self.time_s.tick();
        self.advance(input, time_s)
    }

    /// Processes one sample at this time, which stays in force. NaN leaves it as it is.
    #[inline(always)]
    pub fn process_sample_modulated(&mut self, input: f32, time_s: f32) -> f32 {
        self.time_s.jump(time_s);
        self.advance(input, self.time_s.target())
    }

    #[inline(always)]
    fn advance(&mut self, input: f32, time_s: f32) -> f32 {
        let (input, delay) = (math::sanitize(input), time_s * self.rate.hz());
        let ((whole, mut weights), gain) = (self.line.locate(delay), self.feedback.tick());
        if gain.abs() <= SAFE_FEEDBACK {
            self.stabilizer = Stabilizer::default();
        } else {
            weights = self.stabilizer.next(self.line.clamp(delay), gain, weights);
        }
        let (wet, mix) = (self.line.weigh(whole, weights), self.mix.tick());
        self.line.push(input + gain * wet);
        input * (1.0 - mix) + wet * mix
    }

    fn process_chunk(&mut self, chunk: &mut [f32], time_s: &[f32]) {
        match chunk {
            [sample] => *sample = self.advance(*sample, time_s[0]),
            chunk => dispatch!(simd => self.process_frames(simd, chunk, time_s)),
        }
    }

    #[inline(always)]
    fn process_frames<S: Simd>(&mut self, simd: S, chunk: &mut [f32], time_s: &[f32]) {
        let (frames, rate_hz) = (chunk.len().min(CHUNK), self.rate.hz());
        let (chunk, time_s) = (&mut chunk[..frames], &time_s[..frames]);
        let mut places = self.line.places(
            frames,
            #[inline(always)]
            |i| time_s[i] * rate_hz,
        );
        let [mut gain, mut wet] = [[0.0; CHUNK]; 2];
        block::sanitize(chunk);
        self.feedback.fill(&mut gain[..frames]);
        let delay = |time_s: f32| self.line.clamp(time_s * rate_hz);
        // A glide is straight, so it is greatest at one of its ends.
        let most_gain = gain[0].abs().max(gain[frames - 1].abs());
        if most_gain <= SAFE_FEEDBACK {
            self.stabilizer = Stabilizer::default();
        } else if gain[0] != gain[frames - 1]
            || !self.stabilizer.rests_at(delay(time_s[0]))
            || time_s.iter().fold(false, |moves, &time| moves | (time != time_s[0]))
        {
            for i in 0..frames {
                places.set(i, self.stabilizer.next(delay(time_s[i]), gain[i], places.at(i)));
            }
        }
        let wholes = || places.whole[..frames].iter().copied();
        if most_gain == 0.0 && self.line.outlasts_a_chunk(wholes().fold(0, u32::max)) {
            self.line.push_block(chunk);
            self.line.read_chunk(simd, &places, 0, frames, &mut wet[..frames]);
        } else if let piece @ 16.. = (wholes().fold(u32::MAX, u32::min) as usize - 1) & !15 {
            // No frame of a piece reads what another writes.
            for first in (0..frames).step_by(piece) {
                let span = first..frames.min(first + piece);
                self.line.read_chunk(simd, &places, first, first, &mut wet[span.clone()]);
                span.clone().for_each(|i| gain[i] = chunk[i] + gain[i] * wet[i]);
                self.line.push_block(&gain[span]);
            }
        } else {
            for i in 0..frames {
                wet[i] = self.line.weigh(places.whole[i], places.at(i));
                self.line.push(chunk[i] + gain[i] * wet[i]);
            }
        }
        self.mix.fill(&mut gain[..frames]);
        for i in 0..frames {
            chunk[i] = chunk[i] * (1.0 - gain[i]) + wet[i] * gain[i];
        }
    }
}

param_table! {
    impl Delay, self;

    /// The delay, up to the longest that it was built for.
    time_s in 0.000_25..=2.0 = 0.25 => self.time_s.target();
    /// The gain from one repeat to the next.
    feedback in -0.99..=0.99 = 0.0 => self.feedback.target();
    /// The balance from the input alone to the delayed signal alone.
    mix in 0.0..=1.0 = 1.0 => self.mix.target();
}

impl Processor for Delay {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.line.clear();
        self.stabilizer = Stabilizer::default();
        [&mut self.time_s, &mut self.feedback, &mut self.mix].into_iter().for_each(Smoother::reset);
    }

    fn is_idle(&self) -> bool {
        self.line.is_silent()
    }
}

impl Effect for Delay {
    fn process(&mut self, block: &mut [f32]) {
        if let [sample] = block {
            return *sample = self.process_sample(*sample);
        }
        for chunk in block.chunks_mut(CHUNK) {
            let time_s = &mut [0.0; CHUNK][..chunk.len()];
            self.time_s.fill(time_s);
            self.process_chunk(chunk, time_s);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::param::Parameters;
    use crate::testing::{Conformance, RATE, Spectrum, assert_near, gain_db_at, sine};
    use std::vec::Vec;

    #[test]
    fn a_new_delay_has_the_defaults_of_its_table() {
        let delay = Delay::new(RATE, Delay::TIME_S.default);
        assert!(delay.params().all(|info| delay.param_by_key(info) == Some(info.default)));
    }

    #[test]
    fn the_delay_conforms() {
        Conformance::effect(|rate| Delay::new(rate, 0.02).with_time_s(0.0031).with_feedback(0.5))
            .control("time", 0.001..=0.005, Delay::set_time_s)
            .control("feedback", -0.99..=0.99, Delay::set_feedback)
            .control("mix", 0.0..=1.0, Delay::set_mix)
            .check();
    }

    #[test]
    fn feedback_makes_the_textbook_comb() {
        // 1 / (1 - g) on a tooth, and 1 / (1 + g) between two.
        let mut comb = Delay::new(RATE, 1.0 / 440.0).with_feedback(0.9);
        assert_near(gain_db_at(&mut comb, 880), 20.0, 0.01);
        assert_near(gain_db_at(&mut comb, 660), -5.575, 0.01);
    }

    #[test]
    fn a_growing_delay_lowers_the_pitch_as_doppler_says() {
        let mut tone = sine(RATE, 1000.0, 0.5, 0.5);
        let time_s: Vec<f32> = (0..tone.len()).map(|i| 0.1 * i as f32 / RATE.hz()).collect();
        Delay::new(RATE, 0.1).process_modulated(&mut tone, &time_s);
        let spectrum = Spectrum::new(RATE, &tone);
        assert_near(spectrum.peak_hz(20.0..20_000.0), 900.0, 0.001);
        assert!(spectrum.worst_alias_db(&[900.0], 20_000.0) < -100.0);
    }

    /// The peaks of all and of the last tenth of the tail of a millisecond at 0.1.
    fn tail_peaks(feedback: f32, time_s: &[f32]) -> [f32; 2] {
        let mut tail: Vec<f32> =
            (0..time_s.len()).map(|i| if i < 48 { 0.1 } else { 0.0 }).collect();
        Delay::new(RATE, 0.02).with_feedback(feedback).process_modulated(&mut tail, time_s);
        [&tail[..], &tail[tail.len() / 10 * 9..]].map(block::peak)
    }

    #[test]
    fn the_tail_dies_away_with_the_time_modulated_at_audio_rate() {
        for hz in [250.0, 500.0, 1000.0, 2000.0, 3000.0, 12_000.0] {
            for depth_s in [0.000_01, 0.000_1, 0.000_5, 0.000_9] {
                let time = |sine: &f32| 0.001 + sine;
                let time_s: Vec<f32> = sine(RATE, hz, depth_s, 2.0).iter().map(time).collect();
                for feedback in [0.99, -0.99, 0.9] {
                    // 0.99 in each 1.9 ms is 82 dB in 1.8 s.
                    let [most, last] = tail_peaks(feedback, &time_s);
                    assert!(most < 0.3 && last < 3e-5, "{most}, {last} at {hz} Hz, ±{depth_s} s");
                }
            }
        }
    }

    #[test]
    fn the_tail_dies_away_when_a_few_frames_of_each_pass_are_shuffled() {
        for seed in 0..100 {
            let mut rng = Seed(seed).rng();
            let offset = |i| if (44..52).contains(&i) { rng.uniform(-3.0..=3.0) } else { 0.0 };
            let pass: Vec<f32> = (0..480).map(offset).map(|x| (480.0 + x) / RATE.hz()).collect();
            let [most, last] = tail_peaks(0.99, &pass.repeat(200));
            assert!(most < 0.3 && last < 0.05, "{most}, {last} with seed {seed}");
        }
    }

    #[test]
    fn a_flanger_at_full_feedback_is_read_by_the_plain_cubic() {
        let time_s: Vec<f32> = sine(RATE, 0.5, 0.002, 4.0).iter().map(|x| 0.003 + x).collect();
        let (mut flanged, mut line) = (sine(RATE, 5_000.0, 0.1, 4.0), DelayLine::new(RATE, 0.01));
        let by_hand = flanged.iter().zip(&time_s).map(|(&x, time_s)| {
            let wet = line.read(time_s * RATE.hz());
            line.push(math::sanitize(x) + 0.99 * wet);
            wet
        });
        let by_hand: Vec<f32> = by_hand.collect();
        Delay::new(RATE, 0.01).with_feedback(0.99).process_modulated(&mut flanged, &time_s);
        assert!(flanged == by_hand);
    }
}
