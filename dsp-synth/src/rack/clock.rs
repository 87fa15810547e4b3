//! The rack's clock, and the 13 rates at which a slot can follow it.
//!
//! Every rate is a whole number of pulses of one grid, and each pulse is placed from the last
//! change of tempo, not from the pulse before. So all rates start together and none drifts.

use dsp_core::{SampleRate, music::Tempo};

/// The least grid that holds both 12 and 32 ticks a beat.
const PULSES_PER_BEAT: u64 = 96;

labelled! {
    /// How often the clock triggers a slot.
    pub enum ClockRate {
        /// Every 32 beats.
        Div32 = "/32",
        /// Every 16 beats.
        Div16 = "/16",
        /// Every 12 beats.
        Div12 = "/12",
        /// Every 8 beats.
        Div8 = "/8",
        /// Every 4 beats.
        Div4 = "/4",
        /// Every 2 beats.
        Div2 = "/2",
        /// Every beat.
        #[default]
        Beat = "clk",
        /// Twice a beat.
        X2 = "x2",
        /// 4 times a beat.
        X4 = "x4",
        /// 8 times a beat.
        X8 = "x8",
        /// 12 times a beat.
        X12 = "x12",
        /// 16 times a beat.
        X16 = "x16",
        /// 32 times a beat.
        X32 = "x32",
    }
}

impl ClockRate {
    /// Triggers a beat, from 1/32 to 32.
    pub fn per_beat(self) -> f64 {
        PULSES_PER_BEAT as f64 / self.pulses() as f64
    }

    fn pulses(self) -> u64 {
        [3072, 1536, 1152, 768, 384, 192, 96, 48, 24, 12, 8, 6, 3][self as usize]
    }

    /// The number of the tick that falls on `pulse`, if one does.
    pub(super) fn tick_at(self, pulse: u64) -> Option<u64> {
        pulse.is_multiple_of(self.pulses()).then(|| pulse / self.pulses())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Clock {
    rate: SampleRate,
    tempo: Tempo,
    frame: u64,
    /// The frame and the beat of the last change of tempo.
    origin: (u64, f64),
    next_pulse: u64,
}

impl Clock {
    /// Far beyond any performance, and still exact in pulses.
    const LAST_BEAT: f64 = 1e12;

    pub(super) fn new(rate: SampleRate, tempo: Tempo) -> Self {
        Self { rate, tempo, frame: 0, origin: (0, 0.0), next_pulse: 0 }
    }

    pub(super) fn tempo(&self) -> Tempo {
        self.tempo
    }

    pub(super) fn frame(&self) -> u64 {
        self.frame
    }

    pub(super) fn beat(&self) -> f64 {
        self.origin.1 + self.tempo.beats(self.rate.seconds(self.frame - self.origin.0))
    }

    pub(super) fn set_tempo(&mut self, tempo: Tempo) {
        if tempo != self.tempo {
            (self.origin, self.tempo) = ((self.frame, self.beat()), tempo);
        }
    }

    /// Makes the present frame `beat`. A correction of under a pulse loses and repeats none.
    pub(super) fn set_beat(&mut self, beat: f64) {
        if !(0.0..=Self::LAST_BEAT).contains(&beat) {
            return;
        }
        if (beat - self.beat()).abs() * PULSES_PER_BEAT as f64 >= 1.0 {
            let half_frame = self.tempo.beats(self.rate.seconds(1)) / 2.0;
            self.next_pulse = libm::ceil((beat - half_frame) * PULSES_PER_BEAT as f64) as u64;
        }
        self.origin = (self.frame, beat);
    }

    pub(super) fn frames_to_pulse(&self) -> u64 {
        let beats = self.next_pulse as f64 / PULSES_PER_BEAT as f64 - self.origin.1;
        (self.origin.0 + self.tempo.frame(self.rate, beats)).saturating_sub(self.frame)
    }

    /// The number of a pulse that is due before the next frame.
    pub(super) fn take_pulse(&mut self) -> Option<u64> {
        (self.frames_to_pulse() == 0).then(|| {
            self.next_pulse += 1;
            self.next_pulse - 1
        })
    }

    pub(super) fn advance(&mut self, frames: usize) {
        self.frame += frames as u64;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_tick_of_an_hour_falls_on_the_frame_nearest_to_its_time() {
        let per_32_beats = [1, 2, 0, 4, 8, 16, 32, 64, 128, 256, 384, 512, 1024];
        let mut clock = Clock::new(SampleRate::new(44_100).unwrap(), Tempo::new(133.0).unwrap());
        let mut counts = [0_u64; 13];
        while clock.frame() < 44_100 * 3_600 {
            let pulse = clock.take_pulse().unwrap();
            for (index, rate) in ClockRate::ALL.iter().enumerate() {
                if rate.tick_at(pulse).is_some() {
                    let (ticks, beats) =
                        if index == 2 { (1, 12) } else { (per_32_beats[index], 32) };
                    let exact = (counts[index] * beats * 60 * 44_100) as f64 / (ticks * 133) as f64;
                    assert!((clock.frame() as f64 - exact).abs() < 0.500_001, "{rate} at {exact}");
                    counts[index] += 1;
                }
            }
            clock.advance(clock.frames_to_pulse() as usize);
        }
        assert_eq!((counts[6], counts[12]), (133 * 60, 133 * 60 * 32));
    }
}
