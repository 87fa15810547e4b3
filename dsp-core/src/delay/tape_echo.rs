//! An echo on a loop of tape, after the Echoplex and the Space Echo.

use super::DelayLine;
use crate::block::CHUNK;
use crate::modulation::{Lfo, LfoShape};
use crate::{Smoother, math, params, prelude::*};

/// The pitch of the wow and of the flutter, and how far each moves the delay at most.
const WOBBLES: [(f32, f32); 2] = [(0.7, 0.002), (6.3, 0.000_12)];
const LOW_CUT_HZ: f32 = 70.0;
/// The tape's motor takes this long to reach a new speed.
const MOTOR_S: f32 = 0.3;
/// The tape is half full at this level.
const HEADROOM: f32 = 2.0;

/// Repeats that lose bass and treble, saturate and waver. A new time bends their pitch.
#[derive(Clone, Debug)]
pub struct TapeEcho {
    params: TapeEchoParams,
    line: DelayLine,
    wobbles: [Lfo; 2],
    /// The time, the wobble, the feedback, the low-pass's gain, the drive and the mix.
    glides: [Smoother; 6],
    /// The states of the low-pass and of the high-pass.
    states: [f32; 2],
    low_cut: f32,
}

params! {
    impl TapeEcho, self.params: TapeEchoParams;

    /// The time between repeats.
    time_s in 0.001..=2.0 = 0.35 => self.glides[0].set(time_s);
    /// The gain from one repeat to the next.
    feedback in 0.0..=0.98 = 0.5 => self.glides[2].set(feedback);
    /// The low-pass that each repeat goes through.
    tone_hz in 300.0..=16_000.0 = 3_000.0 => self.glides[3].set(one_pole(self.sample_rate(), tone_hz));
    /// How hard the tape is driven. Quiet sounds keep their level.
    drive_db in 0.0..=24.0 = 3.0 => self.glides[4].set(crate::units::db_to_gain(drive_db) / HEADROOM);
    /// Wow and flutter, up to 23 cents.
    wobble in 0.0..=1.0 = 0.25 => self.glides[1].set(wobble);
    /// From the input alone to the repeats alone.
    mix in 0.0..=1.0 = 0.35 => self.glides[5].set(mix);
}

impl TapeEcho {
    /// A warm echo of up to 2 s.
    pub fn new(rate: SampleRate, time_s: f32) -> Self {
        let mut glides = [Smoother::new(rate, 0.0, 0.0..=16.0); 6];
        glides[..2].iter_mut().for_each(|glide| glide.set_time_s(MOTOR_S));
        let (line, wobbles) = (
            DelayLine::new(rate, 2.003),
            WOBBLES.map(|(hz, _)| Lfo::new(rate, LfoShape::Sine, hz)),
        );
        Self {
            params: TapeEchoParams::default(),
            line,
            wobbles,
            glides,
            states: [0.0; 2],
            low_cut: one_pole(rate, LOW_CUT_HZ),
        }
        .with_defaults()
        .with_time_s(time_s)
    }

    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        let (waves, controls) =
            (self.wobbles.each_mut().map(Lfo::tick), self.glides.each_mut().map(Smoother::tick));
        self.advance(input, waves, controls)
    }

    #[inline(always)]
    fn advance(&mut self, input: f32, waves: [f32; 2], controls: [f32; 6]) -> f32 {
        let [time_s, wobble, feedback, tone, drive, mix] = controls;
        let swing_s = wobble * (WOBBLES[0].1 * waves[0] + WOBBLES[1].1 * waves[1]);
        let delay_s = time_s + swing_s * math::clamp(20.0 * time_s, 0.0, 1.0);
        let played = self.line.read(delay_s * self.sample_rate().hz());
        let dulled = low_pass(&mut self.states[0], tone, played);
        let (dry, wet) =
            (math::sanitize(input), dulled - low_pass(&mut self.states[1], self.low_cut, dulled));
        self.line.push(math::tanh(drive * (dry + feedback * wet)) / drive);
        math::sanitize(math::lerp(dry, wet, mix))
    }
}

/// The gain of a trapezoidal one-pole filter.
fn one_pole(rate: SampleRate, hz: f32) -> f32 {
    let (sin, cos) = math::tan_pi_ratio((hz / rate.hz()).min(0.45));
    sin / (sin + cos)
}

#[inline(always)]
fn low_pass(state: &mut f32, gain: f32, input: f32) -> f32 {
    let step = gain * (input - *state);
    let out = *state + step;
    *state = math::sanitize(out + step);
    out
}

impl Processor for TapeEcho {
    fn sample_rate(&self) -> SampleRate {
        self.wobbles[0].sample_rate()
    }

    fn reset(&mut self) {
        self.line.clear();
        self.wobbles.iter_mut().for_each(Lfo::reset);
        self.glides.iter_mut().for_each(Smoother::reset);
        self.states = [0.0; 2];
    }

    fn is_idle(&self) -> bool {
        self.line.is_silent() && self.states == [0.0; 2]
    }
}

impl Effect for TapeEcho {
    fn process(&mut self, block: &mut [f32]) {
        if let [sample] = block {
            return *sample = self.process_sample(*sample);
        }
        for chunk in block.chunks_mut(CHUNK) {
            let (mut waves, mut controls) = ([[0.0; CHUNK]; 2], [[0.0; CHUNK]; 6]);
            self.wobbles
                .iter_mut()
                .zip(&mut waves)
                .for_each(|(lfo, out)| lfo.render(&mut out[..chunk.len()]));
            self.glides
                .iter_mut()
                .zip(&mut controls)
                .for_each(|(glide, out)| glide.fill(&mut out[..chunk.len()]));
            for (i, x) in chunk.iter_mut().enumerate().take(CHUNK) {
                *x = self.advance(
                    *x,
                    core::array::from_fn(|k| waves[k][i]),
                    core::array::from_fn(|k| controls[k][i]),
                );
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn each_repeat_comes_on_time_and_loses_the_feedback_and_its_treble() {
        check_params(|| TapeEcho::new(RATE, 0.35));
        for (hz, loss_db) in [(500.0, -6.02 - 0.116 - 0.084), (3e3, -6.02 - 3.01)] {
            let mut input = sine(RATE, hz, 0.01, 0.1);
            input.resize(28_800, 0.0);
            let out = process(&mut TapeEcho::new(RATE, 0.2).with_wobble(0.0).with_mix(1.0), &input);
            let [first, second] = [9_600, 19_200]
                .map(|start| Spectrum::new(RATE, &out[start..][..4_800]).tone_db(hz));
            assert_near(second - first, loss_db, 0.02);
            assert_eq!(rms(&out[..9_590]), 0.0);
        }
    }
}
