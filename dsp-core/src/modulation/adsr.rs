//! The attack, decay, sustain and release envelope.

use super::segment::Segment;
use crate::block::{self, CHUNK};
use crate::simd::BANK_VOICES;
use crate::{Smoother, math, param_table, prelude::*, simd};
use core::ops::RangeInclusive;

/// The shortest time is a few samples, so that no stage is a bare jump.
const TIME_S: RangeInclusive<f32> = 0.0001..=1000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    Attack,
    /// The decay, and the sustain once its segment has ended.
    Decay,
    /// The release, and silence once its segment has ended.
    Release,
}

/// An envelope that rises in a straight line, falls in curves, and holds while its gate is on.
///
/// Every stage starts from the present level, so a retrigger or an early release never jumps, and
/// ends exactly on time. Times are clamped to 0.0001..=1000 s, and apply from the next stage on.
///
/// ```
/// use dsp_core::{modulation::Adsr, prelude::*};
///
/// let mut amp = Adsr::new(SampleRate::new(48_000)?).with_attack_s(0.002).with_sustain(0.35);
/// let mut block = [1.0; 96];
/// amp.gate_on(1.0);
/// amp.multiply(&mut block);
/// assert_eq!(block[95], 1.0);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Adsr {
    rate: SampleRate,
    attack_s: f32,
    decay_s: f32,
    sustain: f32,
    release_s: f32,
    curve: f32,
    peak: f32,
    stage: Stage,
    segment: Segment,
}

param_table! {
    impl Adsr, self;

    /// The time to the peak.
    attack_s in 0.0001..=30.0 = 0.005 => self.attack_s;
    /// The time from the peak to the sustain.
    decay_s in 0.001..=30.0 = 0.1 => self.decay_s;
    /// The held level, as a share of the peak.
    sustain in 0.0..=1.0 = 0.7 => self.sustain;
    /// The time from the end of the gate to zero.
    release_s in 0.001..=30.0 = 0.2 => self.release_s;
    /// How many time constants the decay and the release span; 0 is straight.
    curve in 0.0..=20.0 = 5.0 => self.curve;
}

impl Adsr {
    /// A silent envelope: attack 5 ms, decay 0.1 s, sustain 0.7, release 0.2 s.
    pub fn new(rate: SampleRate) -> Self {
        Self {
            rate,
            attack_s: 0.005,
            decay_s: 0.1,
            sustain: 0.7,
            release_s: 0.2,
            curve: 5.0,
            peak: 0.0,
            stage: Stage::Release,
            segment: Segment::default(),
        }
    }

    /// Sets the time to the peak.
    #[must_use]
    pub fn with_attack_s(mut self, attack_s: f32) -> Self {
        self.set_attack_s(attack_s);
        self
    }

    /// Sets the time from the peak to the sustain.
    #[must_use]
    pub fn with_decay_s(mut self, decay_s: f32) -> Self {
        self.set_decay_s(decay_s);
        self
    }

    /// Sets the held level as a share of the peak, clamped to 0..=1.
    #[must_use]
    pub fn with_sustain(mut self, sustain: f32) -> Self {
        self.set_sustain(sustain);
        self
    }

    /// Sets the time from the end of the gate to zero.
    #[must_use]
    pub fn with_release_s(mut self, release_s: f32) -> Self {
        self.set_release_s(release_s);
        self
    }

    /// Sets how many time constants the decay and the release span, clamped to 0 (straight) ..= 20.
    /// The default is 5.
    #[must_use]
    pub fn with_curve(mut self, curve: f32) -> Self {
        self.set_curve(curve);
        self
    }

    /// Sets the bend of the decay and the release, clamped to 0..=20, from the next stage on.
    pub fn set_curve(&mut self, curve: f32) {
        self.curve = math::clamp_or(curve, 0.0..=20.0, self.curve);
    }

    /// Sets the time to the peak.
    pub fn set_attack_s(&mut self, attack_s: f32) {
        self.attack_s = math::clamp_or(attack_s, TIME_S, self.attack_s);
    }

    /// Sets the time from the peak to the sustain.
    pub fn set_decay_s(&mut self, decay_s: f32) {
        self.decay_s = math::clamp_or(decay_s, TIME_S, self.decay_s);
    }

    /// Sets the held level, clamped to 0..=1. A held note glides there over 10 ms.
    pub fn set_sustain(&mut self, sustain: f32) {
        let sustain = math::clamp_or(sustain, 0.0..=1.0, self.sustain);
        if sustain != self.sustain && self.stage == Stage::Decay {
            let decay_left_s = self.rate.seconds(self.segment.remaining_frames() as u64) as f32;
            self.begin(
                Stage::Decay,
                self.peak * sustain,
                decay_left_s.max(Smoother::DEFAULT_TIME_S),
            );
        }
        self.sustain = sustain;
    }

    /// Sets the time from the end of the gate to zero.
    pub fn set_release_s(&mut self, release_s: f32) {
        self.release_s = math::clamp_or(release_s, TIME_S, self.release_s);
    }

    /// Starts the attack towards `peak`, which is clamped to 0..=16: 1, or a note's velocity.
    pub fn gate_on(&mut self, peak: f32) {
        self.peak = math::sanitize(math::clamp(peak, 0.0, 16.0));
        self.begin(Stage::Attack, self.peak, self.attack_s);
    }

    /// Starts the release, unless the gate is already off.
    pub fn gate_off(&mut self) {
        if self.stage != Stage::Release {
            self.fade_out(self.release_s);
        }
    }

    /// Falls to zero in `seconds`, whatever the stage: to choke a hat or steal a voice.
    pub fn fade_out(&mut self, seconds: f32) {
        if self.is_idle() {
            self.reset();
        } else {
            self.begin(Stage::Release, 0.0, math::clamp_or(seconds, TIME_S, self.release_s));
        }
    }

    /// The last sample rendered.
    pub fn level(&self) -> f32 {
        self.segment.value()
    }

    /// The next sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn tick(&mut self) -> f32 {
        if self.segment.remaining_frames() == 0 {
            return self.segment.target();
        }
        let level = self.segment.next();
        if self.segment.remaining_frames() == 0 {
            self.end_segment();
        }
        level
    }

    #[cold]
    fn end_segment(&mut self) {
        self.decay_if_at_peak();
    }

    /// Multiplies `block` by the next samples, as an amplifier does.
    pub fn multiply(&mut self, block: &mut [f32]) {
        if let [sample] = block {
            return *sample *= self.tick();
        }
        simd::vectorize(
            #[inline(always)]
            || {
                let mut levels = [0.0; CHUNK];
                for chunk in block.chunks_mut(CHUNK) {
                    self.fill(&mut levels[..chunk.len()]);
                    block::multiply(chunk, &levels);
                }
            },
        );
    }

    /// Renders sixteen envelopes side by side in SIMD lanes, each within rounding of `render`.
    pub fn render_bank(bank: &mut [Self; BANK_VOICES], mut frames: &mut [[f32; BANK_VOICES]]) {
        while !frames.is_empty() {
            let ends = bank.iter().map(|adsr| adsr.segment.remaining_frames());
            let run = ends.filter(|&frames| frames > 0).fold(frames.len(), usize::min);
            let head;
            (head, frames) = frames.split_at_mut(run);
            simd::vectorize(
                #[inline(always)]
                || Segment::fill_bank(bank.each_mut().map(|adsr| &mut adsr.segment), head),
            );
            bank.iter_mut().for_each(Self::decay_if_at_peak);
        }
    }

    fn begin(&mut self, stage: Stage, target: f32, seconds: f32) {
        let curve = if stage == Stage::Attack { 0.0 } else { self.curve };
        self.segment = Segment::new(self.level(), target, self.rate.frames(seconds), curve);
        self.stage = stage;
    }

    #[inline(always)]
    fn fill(&mut self, mut out: &mut [f32]) {
        while !out.is_empty() {
            let frames = self.segment.remaining_frames().min(out.len());
            if frames == 0 {
                return out.fill(self.level());
            }
            let head;
            (head, out) = out.split_at_mut(frames);
            self.segment.fill(head);
            self.decay_if_at_peak();
        }
    }

    fn decay_if_at_peak(&mut self) {
        if self.stage == Stage::Attack && self.segment.remaining_frames() == 0 {
            self.begin(Stage::Decay, self.peak * self.sustain, self.decay_s);
        }
    }
}

impl Processor for Adsr {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        (self.stage, self.segment) = (Stage::Release, Segment::default());
    }

    fn is_idle(&self) -> bool {
        self.segment.remaining_frames() == 0 && self.level() == 0.0
    }
}

impl Source for Adsr {
    #[inline]
    fn render(&mut self, out: &mut [f32]) {
        if let [sample] = out {
            return *sample = self.tick();
        }
        simd::vectorize(
            #[inline(always)]
            || self.fill(out),
        );
    }
}

/// Makes a one-shot envelope of a type whose whole state is an [`Adsr`] without sustain.
macro_rules! one_shot {
    ($envelope:ty) => {
        impl $envelope {
            /// Rises from the present level to `peak`, which is clamped to 0..=16, and decays.
            pub fn trigger(&mut self, peak: f32) {
                self.0.gate_on(peak);
            }

            /// Sets the time to the peak, clamped to 0.0001..=1000, from the next trigger on.
            pub fn set_attack_s(&mut self, attack_s: f32) {
                self.0.set_attack_s(attack_s);
            }

            /// Falls to zero in `seconds`: to choke a hat or steal a voice.
            pub fn fade_out(&mut self, seconds: f32) {
                self.0.fade_out(seconds);
            }

            /// The next sample. It mixes freely with blocks, and agrees with them to rounding.
            #[inline(always)]
            pub fn tick(&mut self) -> f32 {
                self.0.tick()
            }

            /// The last sample rendered.
            pub fn level(&self) -> f32 {
                self.0.level()
            }

            /// Multiplies `block` by the next samples, as an amplifier does.
            pub fn multiply(&mut self, block: &mut [f32]) {
                self.0.multiply(block);
            }
        }

        impl $crate::Processor for $envelope {
            fn sample_rate(&self) -> $crate::SampleRate {
                self.0.sample_rate()
            }

            fn reset(&mut self) {
                self.0.reset();
            }

            fn is_idle(&self) -> bool {
                self.0.is_idle()
            }
        }

        impl $crate::Source for $envelope {
            #[inline]
            fn render(&mut self, out: &mut [f32]) {
                self.0.render(out);
            }
        }
    };
}
pub(super) use one_shot;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, assert_near, max_step, render};
    use std::vec;

    #[test]
    fn it_keeps_the_promises() {
        Conformance::source(|rate| Adsr::new(rate).with_decay_s(0.02))
            .start(|adsr| adsr.gate_on(1.0))
            .control("attack", 0.002..=0.1, Adsr::set_attack_s)
            .control("decay", 0.01..=0.1, Adsr::set_decay_s)
            .control("sustain", 0.1..=1.0, Adsr::set_sustain)
            .control("release", 0.01..=1.0, Adsr::set_release_s)
            .control("peak", 0.1..=1.0, Adsr::gate_on)
            .stop(Adsr::gate_off)
            .check();
    }

    #[test]
    fn each_stage_ends_on_its_sample() {
        let mut adsr = Adsr::new(RATE).with_attack_s(0.01).with_sustain(0.5);
        adsr.gate_on(0.8);
        let held = render(&mut adsr, 0.2);
        assert_near(held[239], 0.4, 1e-6);
        assert!(held[479] == 0.8 && held[5278] > 0.4 && held[5279..].iter().all(|&x| x == 0.4));
        adsr.gate_off();
        let released = render(&mut adsr, 0.2);
        assert!(released[9598] > 0.0 && released[9599] == 0.0 && adsr.is_idle());
    }

    #[test]
    fn a_retrigger_never_steps_further_than_the_attack_does() {
        let mut adsr = Adsr::new(RATE).with_attack_s(0.05).with_sustain(0.8);
        let both = [0.3, 0.3].map(|seconds| {
            adsr.gate_on(1.0);
            render(&mut adsr, seconds)
        });
        assert!(max_step(&both.concat()) < 1.001 / 2400.0);
    }

    #[test]
    fn an_early_release_falls_from_the_present_level() {
        let mut adsr = Adsr::new(RATE).with_attack_s(2.0).with_sustain(0.8);
        adsr.gate_on(1.0);
        render(&mut adsr, 0.1);
        adsr.gate_off();
        let release = render(&mut adsr, 0.3);
        assert_near(release[0], 0.05, 1e-4);
        assert!(release.is_sorted_by(|a, b| a >= b));
    }

    /// Sixteen struck envelopes, with attacks and curves from none up.
    fn struck_bank(decay_s: f32) -> [Adsr; BANK_VOICES] {
        core::array::from_fn(|voice| {
            let adsr = Adsr::new(RATE).with_attack_s(0.001 * voice as f32).with_decay_s(decay_s);
            let mut adsr = adsr.with_curve(1.3 * voice as f32);
            adsr.gate_on(1.0);
            adsr
        })
    }

    #[test]
    fn each_envelope_of_a_bank_follows_a_single_one_and_lands_on_the_same_frames() {
        for decay_s in [0.005, 10.0] {
            let seconds = f64::from(decay_s) + 0.02;
            let mut frames = vec![[0.0; BANK_VOICES]; RATE.frames(seconds) as usize];
            Adsr::render_bank(&mut struck_bank(decay_s), &mut frames);
            for (voice, mut single) in struck_bank(decay_s).into_iter().enumerate() {
                let attack_frames = RATE.frames(single.attack_s) as usize;
                let decay_end = attack_frames + RATE.frames(decay_s) as usize;
                let mut pairs = frames.iter().zip(render(&mut single, seconds));
                assert!(pairs.all(|(frame, x)| (frame[voice] - x).abs() < 2e-6));
                assert_eq!(frames[attack_frames - 1][voice], 1.0);
                assert!(frames[decay_end - 1..].iter().all(|frame| frame[voice] == 0.7));
            }
        }
    }

    #[test]
    fn a_bank_gives_the_same_samples_at_any_block_length() {
        let in_blocks_of = |length| {
            let (mut bank, mut frames) = (struck_bank(0.005), [[0.0; BANK_VOICES]; 1200]);
            frames.chunks_mut(length).for_each(|block| Adsr::render_bank(&mut bank, block));
            frames
        };
        assert!([1, 7, 100].into_iter().all(|length| in_blocks_of(length) == in_blocks_of(1200)));
    }

    #[test]
    fn without_a_note_it_is_silent() {
        let mut adsr = Adsr::new(RATE).with_sustain(1.0).with_release_s(1.0);
        adsr.gate_off();
        assert!(adsr.is_idle() && block::peak(&render(&mut adsr, 0.1)) == 0.0);
    }

    #[test]
    fn stages_of_no_length_still_reach_their_levels() {
        for seconds in [0.0, 0.0001, -1.0] {
            let mut adsr = Adsr::new(RATE).with_attack_s(seconds).with_decay_s(seconds);
            adsr.gate_on(1.0);
            let out = render(&mut adsr, 0.001);
            assert_eq!((block::peak(&out), out[47]), (1.0, 0.7));
        }
    }
}
