//! The fourth promise: bad values pass, and tails end.

use super::script::{Audio, Cue};
use super::suite::{BLOCK, CLICK, Suite, Verdict, require};
use crate::{Processor, testing::RATE};
use std::{boxed::Box, format};

const BAD_VALUES: [f32; 8] =
    [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 0.0, -1.0, 1e-30, 1e30, -1e30];
const LONGEST_TAIL_S: f32 = 120.0;

impl Suite {
    pub(super) fn recovers(&self) -> Verdict {
        let good = self.frames() / 4;
        for bad in BAD_VALUES {
            for control in &self.controls {
                let mut cues = self.started();
                cues.extend([control.cue(100, bad), control.cue(good, control.info.max)]);
                cues.push((good, Box::new(&self.start)));
                let cause = format!("{} = {bad}", control.name());
                self.sounds_again(self.input(), &cues, [0, good + 64], &cause)?;
            }
            if self.is_effect {
                let (mut spoilt, cause) = (self.input().clone(), format!("a sample of {bad}"));
                spoilt.0.iter_mut().for_each(|channel| channel[200..203].fill(bad));
                self.sounds_again(&spoilt, &self.started(), [320; 2], &cause)?;
            }
        }
        Ok(())
    }

    /// The output must be finite from one frame on, and sound at some time from another.
    fn sounds_again(&self, input: &Audio, cues: &[Cue], from: [usize; 2], cause: &str) -> Verdict {
        for frames in [self.frames() / 2, self.frames()] {
            let audio = self.play_new(&input.head(frames), cues);
            let [mut finite, mut sounding] =
                from.map(|from| audio.0.iter().flat_map(move |channel| channel.iter().skip(from)));
            require!(finite.all(|x| x.is_finite()), "not finite after {cause}");
            if sounding.any(|&x| x != 0.0) {
                return Ok(());
            }
        }
        Err(format!("silent after {cause}"))
    }

    pub(super) fn ends_in_silence(&self) -> Verdict {
        if !self.is_effect && self.stop.is_none() {
            return Ok(());
        }
        let mut subject = (self.build)(RATE);
        let played = self.play(&mut subject, self.input().clone(), &self.started(), BLOCK);
        self.stop.iter().for_each(|stop| stop(&mut subject));
        let (step, peak) = (256, played.peak());
        let mut last = played.last_sound().unwrap_or(0.0);
        for _ in 0..RATE.frames(LONGEST_TAIL_S) as usize / step {
            let was_idle = subject.is_idle();
            let frames = if was_idle { self.frames() } else { step };
            let tail = self.play(&mut subject, Audio::silence(frames), &[], BLOCK);
            require!(!tail.samples().any(f32::is_subnormal), "the tail has subnormal floats");
            last = tail.last_sound().unwrap_or(last);
            if was_idle {
                // An effect's input is cut off, and so may its output be.
                require!(self.is_effect || last < CLICK * peak, "it ends with a jump of {last}");
                require!(tail.peak() == 0.0, "it sounds while it says that it is idle");
                return Ok(());
            }
        }
        Err("the tail never ends".into())
    }
}
