//! A stereo echo with damped feedback and ping-pong.

use super::wet_path::{self, FLOOR, STEP, Wet, WetPath};
use super::{
    LONGEST_S, MAX_FEEDBACK,
    crossfade::{Crossfade, FADE_S},
    damping::{self, Damping},
    make_up::MakeUp,
    tape::Tape,
};
use crate::{Smoother, dispatch, math, music::Tempo, param_table, prelude::*};
use core::f32::consts::TAU;
use fearless_simd::{f32x16, prelude::*};

/// One step at the lowest rate.
const SHORTEST_S: f32 = 0.002;
const DEFAULT_MAX_TIME_S: f32 = 2.0;
/// The cutoff of the feedback filter at full damping.
const DARKEST_HZ: f32 = 1000.0;

/// Repeats a stereo signal, each time quieter and darker.
///
/// It starts with a feedback of 0.4, a damping of 0.25, no ping-pong and a mix of 0.3. Once its
/// tail has ended it only watches its input.
///
/// ```
/// use dsp_core::{delay::Echo, music::Tempo, prelude::*};
///
/// let dotted_eighth = 0.75;
/// let mut echo = Echo::synced(SampleRate::new(48_000)?, Tempo::new(130.0)?, dotted_eighth)
///     .with_feedback(0.6)
///     .with_ping_pong(true);
/// echo.process(&mut [0.5; 64], &mut [0.5; 64]);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Echo {
    rate: SampleRate,
    time_s: f32,
    max_time_s: f32,
    path: WetPath,
    repeats: Repeats,
}

#[derive(Clone, Debug)]
struct Repeats {
    tape: Tape,
    /// Each channel's share of the tape, which is also where the right one is written.
    room_frames: usize,
    delay_frames: Crossfade<usize>,
    make_up: MakeUp,
    fade_frames: usize,
    feedback: Smoother,
    ping_pong: Smoother,
    damping: Smoother,
    /// The time constant of the filter at full damping.
    darkest_frames: f32,
    filters: [Damping; 2],
    /// The last step of output after the filter, to be fed back with the input that it met.
    returning: [[f32; STEP]; 2],
}

impl Echo {
    /// An echo after `time_s`, clamped to 0.002..=60. It has room for that or 2 s, if longer.
    pub fn new(rate: SampleRate, time_s: f32) -> Self {
        let repeats = Repeats {
            tape: Tape::new(0),
            room_frames: 0,
            delay_frames: Crossfade::new(rate, STEP),
            make_up: MakeUp::default(),
            fade_frames: rate.frames(FADE_S) as usize,
            feedback: Smoother::new(rate, 0.4, 0.0..=MAX_FEEDBACK),
            ping_pong: Smoother::new(rate, 0.0, 0.0..=1.0),
            damping: Smoother::new(rate, 0.0, 0.0..=1.0),
            darkest_frames: rate.hz() / (TAU * DARKEST_HZ),
            filters: [Damping::new(0.0, 1.0); 2],
            returning: Default::default(),
        };
        let time_s = math::clamp(time_s, SHORTEST_S, LONGEST_S);
        Self { rate, time_s, max_time_s: time_s, path: WetPath::new(rate, 0.3), repeats }
            .with_max_time_s(time_s.max(DEFAULT_MAX_TIME_S))
            .with_damping(0.25)
    }

    /// An echo after a number of `beats`.
    pub fn synced(rate: SampleRate, tempo: Tempo, beats: f64) -> Self {
        Self::new(rate, tempo.seconds(beats) as f32)
    }

    /// Makes room for times up to `max_time_s`, clamped to 0.002..=60. This allocates.
    #[must_use]
    pub fn with_max_time_s(mut self, max_time_s: f32) -> Self {
        self.max_time_s = math::clamp_or(max_time_s, SHORTEST_S..=LONGEST_S, self.max_time_s);
        self.repeats.room_frames = Tape::room_for(self.rate.frames(self.max_time_s) as usize);
        self.repeats.tape = Tape::new(2 * self.repeats.room_frames);
        self.set_time_s(self.time_s);
        self.repeats.settle();
        self
    }

    /// As [`set_feedback`](Self::set_feedback), at once.
    #[must_use]
    pub fn with_feedback(mut self, feedback: f32) -> Self {
        self.repeats.feedback.jump(feedback);
        self
    }

    /// As [`set_damping`](Self::set_damping), at once.
    #[must_use]
    pub fn with_damping(mut self, damping: f32) -> Self {
        self.set_damping(damping);
        self.repeats.settle();
        self
    }

    /// As [`set_ping_pong`](Self::set_ping_pong), at once.
    #[must_use]
    pub fn with_ping_pong(mut self, is_on: bool) -> Self {
        self.repeats.ping_pong.jump(is_on.into());
        self
    }

    /// As [`set_mix`](Self::set_mix), at once.
    #[must_use]
    pub fn with_mix(mut self, mix: f32) -> Self {
        self.path.mix.jump(mix);
        self
    }

    /// Sets the time, to the nearest frame, clamped from 0.002 to what there is room for. The old
    /// time fades into the new over 30 ms, at a steady level, so the pitch does not bend.
    pub fn set_time_s(&mut self, time_s: f32) {
        let time_s = if time_s.is_nan() { self.time_s } else { time_s };
        self.time_s = math::clamp(time_s, SHORTEST_S, self.max_time_s);
        self.repeats.delay_frames.set(self.rate.frames(self.time_s) as usize);
    }

    /// Sets the time as a number of `beats`.
    pub fn set_beats(&mut self, tempo: Tempo, beats: f64) {
        self.set_time_s(tempo.seconds(beats) as f32);
    }

    /// Sets the gain from one repeat to the next, clamped to 0..=0.99.
    pub fn set_feedback(&mut self, feedback: f32) {
        self.repeats.feedback.set(feedback);
    }

    /// Sets how fast the repeats darken, clamped to 0..=1. Each after the first passes a one-pole
    /// low-pass at 1 kHz / `damping`.
    pub fn set_damping(&mut self, damping: f32) {
        self.repeats.damping.set(damping);
    }

    /// Makes the repeats of the input's mono sum alternate between the sides, left first.
    pub fn set_ping_pong(&mut self, is_on: bool) {
        self.repeats.ping_pong.set(is_on.into());
    }

    /// Sets the balance from 0 (the input alone) to 1 (the repeats alone, for a send).
    pub fn set_mix(&mut self, mix: f32) {
        self.path.mix.set(mix);
    }
}

param_table! {
    impl Echo, self;

    /// The time from one repeat to the next.
    time_s in 0.002..=2.0 = 0.375 => self.time_s;
    /// The gain from one repeat to the next.
    feedback in 0.0..=0.99 = 0.4 => self.repeats.feedback.target();
    /// How fast the repeats darken.
    damping in 0.0..=1.0 = 0.25 => self.repeats.damping.target();
    /// Whether the repeats alternate between the sides.
    ping_pong: bool = false => self.repeats.ping_pong.target() == 1.0;
    /// The balance from the input alone to the repeats alone.
    mix in 0.0..=1.0 = 0.3 => self.path.mix.target();
}

impl Repeats {
    /// A loop shorter than the fade hears the fade itself, and its taps grow alike faster than
    /// that can be measured. There the make-up takes only what the feedback leaves.
    fn most_make_up(&self) -> f32 {
        if self.delay_frames.old.min(self.delay_frames.new) >= self.fade_frames {
            return f32::MAX;
        }
        MAX_FEEDBACK / self.feedback.value().max(self.feedback.target())
    }

    fn advance_damping(&mut self, frames: usize) {
        self.damping.skip(frames);
        self.filters = [Damping::new(self.damping.value() * self.darkest_frames, 1.0); 2];
    }
}

impl Wet for Repeats {
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, [left, right]: [f32x16<S>; 2]) -> ([f32x16<S>; 2], bool) {
        let feedback = wet_path::glide(simd, &mut self.feedback);
        let back_left = f32x16::from_slice(simd, &self.returning[0]) * feedback;
        let back_right = f32x16::from_slice(simd, &self.returning[1]) * feedback;
        let crossed = wet_path::glide(simd, &mut self.ping_pong);
        let straight = -crossed + 1.0;
        let written = [
            (left + back_left) * straight + ((left + right) * 0.5 + back_right) * crossed,
            (right + back_right) * straight + back_left * crossed,
        ];
        self.tape.write(0, wet_path::sanitize(simd, written[0]));
        self.tape.write(self.room_frames, wet_path::sanitize(simd, written[1]));
        self.tape.advance();

        if self.damping.is_gliding() {
            self.advance_damping(STEP);
        }
        if self.delay_frames.starts() {
            self.make_up = MakeUp::default();
        }
        let is_fading = self.delay_frames.share.is_gliding();
        let share = wet_path::glide(simd, &mut self.delay_frames.share);
        let mut out = written;
        for (side, out) in out.iter_mut().enumerate() {
            let head = side * self.room_frames;
            *out = self.tape.read(simd, head + self.delay_frames.new);
            if is_fading {
                let old = self.tape.read(simd, head + self.delay_frames.old);
                self.make_up.observe(simd, old, *out);
                *out = wet_path::lerp(old, *out, share);
            }
        }
        if is_fading {
            let gains = self.make_up.gains(share.to_array(), self.most_make_up());
            let gains = f32x16::from_slice(simd, &gains);
            out = [out[0] * gains, out[1] * gains];
        }
        let (mut damped, [left, right]) = (out, &mut self.returning);
        let mut last = [math::sanitize(left[STEP - 1]), math::sanitize(right[STEP - 1])];
        damping::apply(simd, &self.filters, &mut damped, &mut last);
        damped[0].store_slice(left);
        damped[1].store_slice(right);
        (out, wet_path::exceeds(written, FLOOR))
    }

    fn memory_frames(&self) -> usize {
        self.room_frames
    }

    #[inline(always)]
    fn settle(&mut self) {
        self.delay_frames.settle();
        self.feedback.reset();
        self.ping_pong.reset();
        if self.damping.is_gliding() {
            self.advance_damping(usize::MAX);
        }
    }
}

impl Processor for Echo {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.path.reset();
        self.repeats.settle();
        self.repeats.tape.clear();
        self.repeats.returning = Default::default();
    }

    fn is_idle(&self) -> bool {
        self.path.is_idle()
    }
}

impl StereoEffect for Echo {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let Self { path, repeats, .. } = self;
        dispatch!(simd => path.process(simd, repeats, left, right));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::param::Parameters;
    use crate::testing::{Conformance, RATE, Spectrum, assert_near, impulse, max_step, sine};
    use crate::testing::{render, rms};
    use crate::{block, oscillator::Noise, units::gain_to_db};
    use std::vec::Vec;

    fn response(mut echo: Echo, frames: usize) -> [Vec<f32>; 2] {
        let (mut left, mut right) = (impulse(frames), impulse(frames));
        echo.process(&mut left, &mut right);
        [left, right]
    }

    fn hits(channel: &[f32]) -> Vec<(usize, f32)> {
        channel.iter().copied().enumerate().filter(|hit| hit.1 != 0.0).collect()
    }

    #[test]
    fn a_new_echo_has_the_defaults_of_its_table() {
        let echo = Echo::new(RATE, Echo::TIME_S.default);
        assert!(echo.params().all(|info| echo.param_by_key(info) == Some(info.default)));
    }

    #[test]
    fn the_echo_conforms() {
        Conformance::stereo_effect(|rate| Echo::new(rate, 0.02))
            .control("time", 0.002..=0.03, Echo::set_time_s)
            .control("feedback", 0.0..=0.99, Echo::set_feedback)
            .control("damping", 0.0..=1.0, Echo::set_damping)
            .control("mix", 0.0..=1.0, Echo::set_mix)
            .event("ping-pong", |echo| echo.set_ping_pong(true))
            .event("beats", |echo| echo.set_beats(Tempo::MAX, 0.25))
            .check();
    }

    #[test]
    fn repeats_fall_on_the_beat_and_shrink_by_the_feedback() {
        let echo = Echo::synced(RATE, Tempo::new(125.0).unwrap(), 0.75);
        let echo = echo.with_damping(0.0).with_feedback(0.5).with_mix(0.5);
        let [left, right] = response(echo.clone(), 60_000);
        assert_eq!(hits(&left), [(0, 0.5), (17_280, 0.5), (34_560, 0.25), (51_840, 0.125)]);
        assert!(left == right);
        let [left, right] = response(echo.with_ping_pong(true).with_mix(1.0), 60_000);
        assert_eq!(hits(&left), [(17_280, 1.0), (51_840, 0.25)]);
        assert_eq!(hits(&right), [(34_560, 0.5)]);
    }

    #[test]
    fn the_shortest_and_longest_times_are_exact_and_keep_the_sides_apart() {
        for (time_s, frames) in [(0.0, 16), (0.002_125, 17), (2.0, 16_000), (2.001, 16_008)] {
            let mut echo = Echo::new(SampleRate::MIN, time_s).with_feedback(0.0).with_mix(1.0);
            let (mut left, mut right) = (impulse(50_000), impulse(50_000));
            right.rotate_right(15);
            echo.process(&mut left, &mut right);
            assert_eq!([hits(&left), hits(&right)], [[(frames, 1.0)], [(frames + 15, 1.0)]]);
            assert!(echo.is_idle());
        }
    }

    #[test]
    fn damping_takes_three_decibels_from_each_repeat_at_its_cutoff() {
        let echo = Echo::new(RATE, 0.1).with_damping(0.5).with_feedback(0.5);
        let [left, _] = response(echo, 20_000);
        let level_db = |repeat: usize| {
            Spectrum::new(RATE, &left[repeat * 4800 - 2400..][..4800]).tone_db(2000.0)
        };
        assert_near(level_db(3) - level_db(2), -6.02 - 3.01, 0.03);
    }

    #[test]
    fn a_hail_of_new_times_makes_no_step_much_steeper_than_the_tone_has() {
        let mut echo = Echo::new(RATE, 0.01).with_feedback(0.0).with_mix(1.0);
        let (mut left, mut rng) = (sine(RATE, 100.0, 1.0, 1.0), Seed(1).rng());
        let steepest = max_step(&left);
        for block in left.chunks_mut(100) {
            echo.set_time_s(rng.uniform(0.002..=0.1));
            echo.process(block, &mut [0.0; 100]);
        }
        // The tone keeps its level while a fade moves its phase, which at most adds 11% of slope.
        assert!(max_step(&left) < 1.12 * steepest);
    }

    /// The left side of 0.3 s of noise and its repeats, with a new time in each 10 ms.
    fn automated(mut echo: Echo, seconds: f64, mut time_s: impl FnMut(f32) -> f32) -> Vec<f32> {
        let mut left = render(&mut Noise::white(RATE, Seed(1)).take(0.3), seconds);
        for (index, block) in left.chunks_mut(480).enumerate() {
            echo.set_time_s(time_s(index as f32 / 100.0));
            echo.process(block, &mut [0.0; 480]);
        }
        left
    }

    #[test]
    fn a_moving_time_keeps_the_level_of_the_repeats() {
        let echo = Echo::new(RATE, 0.2).with_feedback(0.95).with_damping(0.0).with_mix(1.0);
        let [still, moving] = [0.0, 0.02].map(|speed| {
            gain_to_db(rms(&automated(echo.clone(), 2.4, |t| 0.2 + speed * t)[96_000..]))
        });
        assert_near(moving, still.into(), 1.5);
    }

    #[test]
    fn full_feedback_dies_away_however_the_time_moves() {
        for (time_s, spread_s) in [(0.002, 0.01), (0.03, 0.000_1), (0.03, 0.003), (0.03, 0.05)] {
            for damping in [0.0, 1.0] {
                let echo = Echo::new(RATE, time_s).with_feedback(0.99).with_damping(damping);
                let mut rng = Seed(2).rng();
                let tail = automated(echo, 20.0, |_| time_s + spread_s * rng.unit());
                let [first, last] = [&tail[..48_000], &tail[912_000..]].map(block::peak);
                assert!(block::peak(&tail) == first && last < 0.1 * first, "{first} to {last}");
            }
        }
    }
}
