//! A gain with a short feedback loop, and each way to get it wrong.

use crate::testing::{Conformance, RATE};
use crate::{Smoother, filter::OnePole, math, prelude::*};
use std::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    Allocates,
    GlidesOnceABlock,
    SurvivesReset,
    DullAtOtherRates,
    KeepsNan,
    Jumps,
    CreepsThenJumps,
    JumpsAtTheEnd,
    IgnoresTheSetter,
    Overshoots,
    GainsAtTheEndOfItsRange,
    GainsWhileModulated,
}

struct Faulty {
    fault: Fault,
    gain: Smoother,
    feedback: Smoother,
    /// One millisecond, as a ring.
    line: Vec<f32>,
    position: usize,
    tone: OnePole,
}

fn check(fault: Fault) {
    Conformance::effect(move |rate| Faulty {
        fault,
        gain: Smoother::new(rate, 0.5, 0.0..=1.0),
        feedback: Smoother::new(rate, 0.2, 0.0..=0.9),
        line: std::vec![0.0; rate.frames(0.001) as usize],
        position: 0,
        tone: OnePole::low_pass(rate, 4_000.0),
    })
    .control("gain", 0.01..=1.0, |faulty, gain| match faulty.fault {
        Fault::IgnoresTheSetter => (),
        Fault::Jumps => faulty.gain.jump(gain),
        _ => faulty.gain.set(gain),
    })
    .control("feedback", 0.0..=0.9, |faulty, feedback| faulty.feedback.set(feedback))
    .check();
}

impl Faulty {
    fn next_gain(&mut self) -> f32 {
        let gain = self.gain.tick();
        let left = self.gain.remaining_frames();
        match self.fault {
            Fault::CreepsThenJumps if left < 479 => self.gain.target(),
            Fault::JumpsAtTheEnd if left > 0 => {
                gain - 0.4 * self.gain.target() * (1.0 - left as f32 / 480.0)
            }
            Fault::Overshoots => gain + 3.0 * math::sin_cycles(left as f32 / 960.0),
            _ => gain,
        }
    }

    fn next_feedback(&mut self) -> f32 {
        let feedback = self.feedback.tick();
        match self.fault {
            // By 0.9 dB a second.
            Fault::GainsAtTheEndOfItsRange => feedback * (1.000_1 / 0.9),
            Fault::GainsWhileModulated if self.gain.is_gliding() => 1.2 * feedback,
            _ => feedback,
        }
    }
}

impl Processor for Faulty {
    fn sample_rate(&self) -> SampleRate {
        self.tone.sample_rate()
    }

    fn reset(&mut self) {
        self.gain.reset();
        self.feedback.reset();
        self.tone.reset();
        if self.fault != Fault::SurvivesReset {
            self.line.fill(0.0);
        }
    }

    fn is_idle(&self) -> bool {
        self.line.iter().all(|&x| x == 0.0) && self.tone.is_idle()
    }
}

impl Effect for Faulty {
    fn process(&mut self, block: &mut [f32]) {
        if self.fault == Fault::Allocates {
            core::hint::black_box(block.to_vec());
        }
        let at_first = self.gain.value();
        for x in block.iter_mut() {
            let clean = if self.fault == Fault::KeepsNan { |x| x } else { math::sanitize };
            let sum = clean(*x + self.next_feedback() * self.line[self.position]);
            self.line[self.position] = sum;
            self.position = (self.position + 1) % self.line.len();
            let gain = self.next_gain();
            *x = sum * if self.fault == Fault::GlidesOnceABlock { at_first } else { gain };
        }
        if self.fault == Fault::DullAtOtherRates && self.sample_rate() > RATE {
            self.tone.process(block);
        }
    }
}

#[test]
fn without_a_fault_it_passes() {
    check(Fault::None);
}

macro_rules! failures {
    ($($test:ident: $fault:ident => $message:literal,)*) => {$(
        #[test]
        #[should_panic(expected = $message)]
        fn $test() {
            check(Fault::$fault);
        }
    )*};
}

failures! {
    allocating_fails: Allocates => "the heap was used",
    a_glide_that_moves_once_a_block_fails: GlidesOnceABlock => "blocks of [1] differ",
    sound_that_survives_a_reset_fails: SurvivesReset => "reset keeps sound",
    losing_the_treble_at_another_rate_fails: DullAtOtherRates => "dB off at 384000 Hz",
    keeping_a_nan_fails: KeepsNan => "not finite after a sample of NaN",
    a_gain_that_jumps_fails: Jumps => "gain clicks",
    a_gain_that_creeps_for_one_sample_and_then_jumps_fails: CreepsThenJumps => "gain clicks",
    a_glide_that_ends_in_a_jump_fails: JumpsAtTheEnd => "gain clicks",
    a_setter_that_does_nothing_fails: IgnoresTheSetter => "gain has no effect",
    a_smooth_burst_fails: Overshoots => "gain bursts",
    slow_growth_at_the_end_of_a_range_fails: GainsAtTheEndOfItsRange => "it grows for 10 s",
    a_loop_that_modulation_pumps_fails: GainsWhileModulated => "gain moved by",
}
