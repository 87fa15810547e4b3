//! The four-pole resonant low-pass of Moog's transistor ladder.

use super::MAX_CUTOFF;
use super::ladder_circuit::{self as circuit, FLUSH_FRAMES, Inputs, Saturation};
use super::ladder_linear::Linear;
use crate::block::{self, CHUNK};
use crate::{Smoother, dispatch, math, param_table, prelude::*, simd};

/// A saturating 24 dB low-pass that, once excited, oscillates at its cutoff from a resonance of
/// 0.96 up.
#[derive(Clone, Debug)]
pub struct Ladder {
    rate: SampleRate,
    cutoff_hz: Smoother,
    resonance: Smoother,
    drive: Smoother,
    saturation: Saturation,
    state: [f32; 4],
    frames_since_flush: usize,
    /// The inputs for a sample of 1 and the make-up gain, while the controls rest.
    tuning: Option<(Inputs, f32)>,
    linear: Option<Linear>,
}

param_table! {
    impl Ladder, self;

    /// The corner, and the pitch of its ringing.
    cutoff_hz in 10.0..=22_000.0 = 1000.0 => self.cutoff_hz.target();
    /// The feedback. From 0.96 up it oscillates.
    resonance in 0.0..=1.0 = 0.0 => self.resonance.target();
    /// The gain into the saturator.
    drive in 0.1..=16.0 = 1.0, exp() => self.drive.target();
    /// Where it distorts.
    saturation: Saturation = Saturation::Input => self.saturation;
}

impl Ladder {
    /// A ladder without resonance. The cutoff is clamped from 1 Hz to 0.49 of the rate.
    pub fn new(rate: SampleRate, cutoff_hz: f32) -> Self {
        Self {
            rate,
            cutoff_hz: Smoother::new(
                rate,
                cutoff_hz,
                circuit::MIN_CUTOFF_HZ..=MAX_CUTOFF * rate.hz(),
            ),
            resonance: Smoother::new(rate, 0.0, 0.0..=1.0),
            drive: Smoother::new(rate, 1.0, circuit::DRIVE),
            saturation: Saturation::default(),
            state: [0.0; 4],
            frames_since_flush: 0,
            tuning: None,
            linear: None,
        }
    }

    /// Sets the resonance, clamped to 0..=1.
    #[must_use]
    pub fn with_resonance(mut self, resonance: f32) -> Self {
        self.resonance.jump(resonance);
        self.retune();
        self
    }

    /// Sets the gain into the saturator, clamped to 0.1..=16. The default is 1.
    #[must_use]
    pub fn with_drive(mut self, drive: f32) -> Self {
        self.drive.jump(drive);
        self.retune();
        self
    }

    /// Sets where the ladder distorts.
    #[must_use]
    pub fn with_saturation(mut self, saturation: Saturation) -> Self {
        self.saturation = saturation;
        self.retune();
        self
    }

    /// Glides over 10 ms to a cutoff, clamped from 1 Hz to 0.49 of the rate.
    pub fn set_cutoff_hz(&mut self, cutoff_hz: f32) {
        self.cutoff_hz.set(cutoff_hz);
        self.retune();
    }

    /// Glides over 10 ms to a resonance, clamped to 0..=1.
    pub fn set_resonance(&mut self, resonance: f32) {
        self.resonance.set(resonance);
        self.retune();
    }

    /// Glides over 10 ms to a drive, clamped to 0.1..=16.
    pub fn set_drive(&mut self, drive: f32) {
        self.drive.set(drive);
        self.retune();
    }

    /// Sets where the ladder distorts. The stages keep their charge, so the wave carries on.
    pub fn set_saturation(&mut self, saturation: Saturation) {
        self.saturation = saturation;
        self.retune();
    }

    /// Processes with a cutoff for each sample. The last one stays in force.
    pub fn process_modulated(&mut self, block: &mut [f32], cutoff_hz: &[f32]) {
        let (head, cutoff_hz, rest) = block::split_at_control(block, cutoff_hz);
        for (chunk, hz) in head.chunks_mut(CHUNK).zip(cutoff_hz.chunks(CHUNK)) {
            self.process_chunk(chunk, hz);
        }
        if let Some(&last) = cutoff_hz.last() {
            self.cutoff_hz.jump(last);
            self.retune();
        }
        self.process(rest);
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        match self.tuning {
            Some((inputs, make_up)) => self.advance(inputs.times(input), make_up),
            None => self.tune_and_advance(input),
        }
    }

    /// Processes one sample at this cutoff, which stays in force. NaN leaves it as it is.
    #[inline(always)]
    pub fn process_sample_modulated(&mut self, input: f32, cutoff_hz: f32) -> f32 {
        self.cutoff_hz.jump(cutoff_hz);
        self.retune();
        let (inputs, make_up) = self.next_tuning(self.cutoff_hz.target());
        self.advance(inputs.times(input), make_up)
    }

    #[inline(always)]
    fn retune(&mut self) {
        (self.tuning, self.linear) = (None, None);
    }

    fn gliding_frames(&self) -> usize {
        self.cutoff_hz
            .remaining_frames()
            .max(self.resonance.remaining_frames())
            .max(self.drive.remaining_frames())
    }

    fn tune_and_advance(&mut self, input: f32) -> f32 {
        let hz = self.cutoff_hz.tick();
        let (inputs, make_up) = self.next_tuning(hz);
        self.tuning = (self.gliding_frames() == 0).then_some((inputs, make_up));
        self.advance(inputs.times(input), make_up)
    }

    #[inline(always)]
    fn next_tuning(&mut self, cutoff_hz: f32) -> (Inputs, f32) {
        if self.drive.is_gliding() {
            let factor = circuit::recharge(self.drive.value(), self.drive.tick());
            self.state = self.state.map(|stage| stage * factor);
        }
        let (resonance, drive) = (self.saturation.limit(self.resonance.tick()), self.drive.value());
        (
            Inputs::new(cutoff_hz, 1.0 / self.rate.hz(), resonance, drive),
            circuit::make_up(resonance, drive),
        )
    }

    #[inline(always)]
    fn advance(&mut self, inputs: Inputs, make_up: f32) -> f32 {
        let output;
        (self.state, output) = circuit::tick(self.saturation, self.state, inputs);
        self.frames_since_flush = (self.frames_since_flush + 1) % FLUSH_FRAMES;
        if self.frames_since_flush == 0 {
            self.state = circuit::flush(self.state);
        }
        math::sanitize(output * make_up)
    }

    fn process_block(&mut self, block: &mut [f32]) {
        // Four saturators leave no registers for the tuning, so they do better in passes.
        let is_in_passes = self.saturation == Saturation::EveryStage;
        let frames = if is_in_passes { usize::MAX } else { self.gliding_frames() };
        let (moving, rest) = block.split_at_mut(frames.min(block.len()));
        for chunk in moving.chunks_mut(CHUNK) {
            let cutoff_hz = &mut [0.0; CHUNK][..chunk.len()];
            self.cutoff_hz.fill(cutoff_hz);
            self.process_chunk(chunk, cutoff_hz);
        }
        if rest.is_empty() {
            return;
        }
        let (inputs, make_up) =
            self.tuning.unwrap_or_else(|| self.next_tuning(self.cutoff_hz.target()));
        self.tuning = Some((inputs, make_up));
        if self.saturation != Saturation::Off {
            return simd::vectorize(
                #[inline(always)]
                || rest.iter_mut().for_each(|x| *x = self.advance(inputs.times(*x), make_up)),
            );
        }
        let (linear, wait) = (
            self.linear.get_or_insert_with(|| Linear::new(inputs)),
            FLUSH_FRAMES - self.frames_since_flush,
        );
        dispatch!(simd => {
            block::sanitize(rest);
            self.state = linear.run(simd, self.state, rest, wait);
            rest.iter_mut().for_each(|x| *x = math::sanitize(*x * make_up));
        });
        self.frames_since_flush = (self.frames_since_flush + rest.len()) % FLUSH_FRAMES;
    }

    /// Only the recursion is scalar; the passes before and after it vectorise.
    fn process_chunk(&mut self, chunk: &mut [f32], cutoff_hz: &[f32]) {
        if let [sample] = chunk {
            let (inputs, make_up) = self.next_tuning(cutoff_hz[0]);
            return *sample = self.advance(inputs.times(*sample), make_up);
        }
        let (frames, per_hz) = (chunk.len().min(CHUNK), 1.0 / self.rate.hz());
        let [mut resonance, mut drive, mut gain, mut feedback] = [[0.0; CHUNK]; 4];
        simd::vectorize(
            #[inline(always)]
            || {
                let (chunk, cutoff_hz) = (&mut chunk[..frames], &cutoff_hz[..frames]);
                self.resonance.fill(&mut resonance[..frames]);
                let (is_moving, mut last_drive) = (self.drive.is_gliding(), self.drive.value());
                self.drive.fill(&mut drive[..frames]);
                for i in 0..frames {
                    resonance[i] = self.saturation.limit(resonance[i]);
                    let inputs =
                        Inputs::new(cutoff_hz[i], per_hz, resonance[i], drive[i]).times(chunk[i]);
                    (gain[i], chunk[i], feedback[i]) = (inputs.gain, inputs.input, inputs.feedback);
                }
                let (mut state, mut since_flush) = (self.state, self.frames_since_flush);
                for i in 0..frames {
                    if is_moving {
                        let factor = circuit::recharge(last_drive, drive[i]);
                        (state, last_drive) = (state.map(|stage| stage * factor), drive[i]);
                    }
                    let inputs = Inputs { gain: gain[i], input: chunk[i], feedback: feedback[i] };
                    (state, chunk[i]) = circuit::tick(self.saturation, state, inputs);
                    since_flush = (since_flush + 1) % FLUSH_FRAMES;
                    if since_flush == 0 {
                        state = circuit::flush(state);
                    }
                }
                (self.state, self.frames_since_flush) = (state, since_flush);
                for i in 0..frames {
                    chunk[i] = math::sanitize(chunk[i] * circuit::make_up(resonance[i], drive[i]));
                }
            },
        );
    }
}

impl Processor for Ladder {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        [&mut self.cutoff_hz, &mut self.resonance, &mut self.drive]
            .into_iter()
            .for_each(Smoother::reset);
        (self.state, self.frames_since_flush) = ([0.0; 4], 0);
    }

    fn is_idle(&self) -> bool {
        self.state == [0.0; 4]
    }
}

impl Effect for Ladder {
    #[inline]
    fn process(&mut self, block: &mut [f32]) {
        match block {
            [sample] if self.saturation != Saturation::Off => {
                *sample = self.process_sample(*sample)
            }
            block => self.process_block(block),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{
        Conformance, RATE, Spectrum, assert_near, gain_db_at, impulse, process, rms, sine,
    };

    #[test]
    fn a_fall_in_drive_does_not_amplify_what_the_stages_hold() {
        let mut ladder = Ladder::new(RATE, 50.0).with_drive(16.0);
        let before = process(&mut ladder, &[0.5; 9600])[9599];
        ladder.set_drive(0.1);
        let after = process(&mut ladder, &[0.5; 9600]);
        assert!(block::peak(&after) < 1.3 * before, "{before} to {}", block::peak(&after));
    }

    #[test]
    fn without_saturation_it_keeps_the_promises_and_is_the_quiet_ladder_at_any_level() {
        let linear =
            |rate| Ladder::new(rate, 600.0).with_resonance(0.6).with_saturation(Saturation::Off);
        crate::testing::Conformance::effect(linear)
            .params()
            .without(Ladder::SATURATION)
            .range(Ladder::CUTOFF_HZ, 100.0..=3e3)
            .check();
        let noise =
            crate::testing::render(&mut crate::oscillator::Noise::white(RATE, Seed(1)), 0.1);
        let quiet: std::vec::Vec<_> = noise.iter().map(|x| x / 1024.0).collect();
        let quiet =
            crate::testing::process(&mut linear(RATE).with_saturation(Saturation::Input), &quiet);
        for (loud, quiet) in
            crate::testing::process(&mut linear(RATE), &noise).into_iter().zip(quiet)
        {
            assert_near(loud, (1024.0 * quiet).into(), 1e-6);
        }
    }

    #[test]
    fn it_keeps_the_promises() {
        for saturation in [Saturation::Input, Saturation::EveryStage] {
            Conformance::effect(move |rate| {
                Ladder::new(rate, 500.0).with_resonance(0.5).with_saturation(saturation)
            })
            .control("cutoff", 150.0..=3000.0, Ladder::set_cutoff_hz)
            .control("resonance", 0.0..=0.9, Ladder::set_resonance)
            .control("drive", 0.5..=8.0, Ladder::set_drive)
            .check();
        }
    }

    #[test]
    fn without_resonance_it_is_four_one_poles() {
        for (hz, expected_db) in [(10, -0.043), (200, -12.041), (800, -49.25)] {
            assert_near(gain_db_at(&mut Ladder::new(RATE, 200.0), hz), expected_db, 0.02);
        }
    }

    #[test]
    fn it_oscillates_at_its_cutoff() {
        for (saturation, cents) in [(Saturation::Input, 1.0), (Saturation::EveryStage, 10.0)] {
            for hz in [55.0, 440.0, 3520.0, 10_000.0, 17_000.0] {
                let mut ladder =
                    Ladder::new(RATE, hz).with_resonance(1.0).with_saturation(saturation);
                let tone = &process(&mut ladder, &impulse(3 * 48_000))[96_000..];
                let pitch_hz = Spectrum::new(RATE, tone).peak_hz(20.0..24e3);
                assert_near(1200.0 * (pitch_hz / f64::from(hz)).log2(), 0.0, cents);
                assert!((0.2..0.7).contains(&rms(tone)), "{} at {hz}", rms(tone));
            }
        }
    }

    #[test]
    fn drive_adds_odd_harmonics() {
        let third_db = |drive| {
            let out = process(
                &mut Ladder::new(RATE, 8000.0).with_drive(drive),
                &sine(RATE, 100.0, 1.0, 0.5),
            );
            let spectrum = Spectrum::new(RATE, &out);
            spectrum.tone_db(300.0) - spectrum.tone_db(100.0)
        };
        assert!(third_db(0.1) < -70.0 && third_db(8.0) > -15.0);
    }
}
