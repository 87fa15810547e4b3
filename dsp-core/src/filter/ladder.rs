//! The four-pole resonant low-pass of Moog's transistor ladder.

use super::MAX_CUTOFF;
use super::ladder_circuit::{self as circuit, FLUSH_FRAMES, Inputs, Saturation};
use crate::block::{self, CHUNK};
use crate::{Smoother, math, param_table, prelude::*, simd};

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
        }
    }

    /// Sets the resonance, clamped to 0..=1.
    #[must_use]
    pub fn with_resonance(mut self, resonance: f32) -> Self {
        self.resonance.jump(resonance);
        self
    }

    /// Sets the gain into the saturator, clamped to 0.1..=16. The default is 1.
    #[must_use]
    pub fn with_drive(mut self, drive: f32) -> Self {
        self.drive.jump(drive);
        self
    }

    /// Sets where the ladder distorts.
    #[must_use]
    pub fn with_saturation(mut self, saturation: Saturation) -> Self {
        self.saturation = saturation;
        self
    }

    /// Glides over 10 ms to a cutoff, clamped from 1 Hz to 0.49 of the rate.
    pub fn set_cutoff_hz(&mut self, cutoff_hz: f32) {
        self.cutoff_hz.set(cutoff_hz);
    }

    /// Glides over 10 ms to a resonance, clamped to 0..=1.
    pub fn set_resonance(&mut self, resonance: f32) {
        self.resonance.set(resonance);
    }

    /// Glides over 10 ms to a drive, clamped to 0.1..=16.
    pub fn set_drive(&mut self, drive: f32) {
        self.drive.set(drive);
    }

    /// Sets where the ladder distorts. The stages keep their charge, so the wave carries on.
    pub fn set_saturation(&mut self, saturation: Saturation) {
        self.saturation = saturation;
    }

    /// Processes with a cutoff for each sample. The last one stays in force.
    pub fn process_modulated(&mut self, block: &mut [f32], cutoff_hz: &[f32]) {
        let (head, cutoff_hz, rest) = block::split_at_control(block, cutoff_hz);
        for (chunk, hz) in head.chunks_mut(CHUNK).zip(cutoff_hz.chunks(CHUNK)) {
            self.process_chunk(chunk, hz);
        }
        if let Some(&last) = cutoff_hz.last() {
            self.cutoff_hz.jump(last);
        }
        self.process(rest);
    }

    /// Only the recursion is scalar; the passes before and after it vectorise.
    fn process_chunk(&mut self, chunk: &mut [f32], cutoff_hz: &[f32]) {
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
    fn process(&mut self, block: &mut [f32]) {
        for chunk in block.chunks_mut(CHUNK) {
            let cutoff_hz = &mut [0.0; CHUNK][..chunk.len()];
            self.cutoff_hz.fill(cutoff_hz);
            self.process_chunk(chunk, cutoff_hz);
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
