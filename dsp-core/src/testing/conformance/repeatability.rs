//! The first two promises: no heap, and the same samples however they are asked for.

use super::subject::Subject;
use super::suite::{BLOCK, Suite, Verdict, require};
use crate::Processor;
use crate::testing::{RATE, assert_no_alloc, fingerprint, on_each_simd_level};
use std::{format, io::Write};

impl Suite {
    pub(super) fn is_real_time_safe_and_repeatable(&self, subject: &str) -> Verdict {
        let (input, cues) = (self.input(), self.performance());
        let reference = self.play_new(input, &cues);
        require!(reference.peak() > 1e-4, "it makes no sound");
        for blocks in [&[1][..], &[37], &[1024], &[0, 3, 200, 0, 8, 65, 5000]] {
            let audio = self.play(&mut (self.build)(RATE), input.clone(), &cues, blocks);
            let difference = audio.first_difference(&reference);
            require!(difference.is_none(), "blocks of {blocks:?} differ at {difference:?}");
        }
        on_each_simd_level(|| {
            let difference = self.play_new(input, &cues).first_difference(&reference);
            assert_eq!(difference, None, "{} differs", crate::simd::name());
        });
        let mut uneven = [[0.0; 9]; 2];
        let [left, right] = &mut uneven;
        let is_stereo = reference.0[0] != reference.0[1];
        (self.build)(RATE).run(left, &mut right[..if is_stereo { 4 } else { 9 }]);
        record(subject, fingerprint(&reference.0.concat()));
        Ok(())
    }

    pub(super) fn resets(&self) -> Verdict {
        let (input, started, performance) = (self.input(), self.started(), self.performance());
        let after_reset = |subject: &mut Subject| {
            assert_no_alloc(|| subject.reset());
            self.play(subject, input.clone(), &started, BLOCK)
        };
        let mut subject = (self.build)(RATE);
        let first = self.play(&mut subject, input.clone(), &started, BLOCK);
        require!(after_reset(&mut subject).first_difference(&first).is_none(), "reset keeps sound");

        // Two with the same settings and different pasts are alike after a reset.
        let [mut played, mut only_set] = [(); 2].map(|()| (self.build)(RATE));
        self.play(&mut played, input.clone(), &performance, BLOCK);
        performance.iter().for_each(|(_, action)| action(&mut only_set));
        let difference = after_reset(&mut played).first_difference(&after_reset(&mut only_set));
        require!(difference.is_none(), "reset keeps a glide or a past event");
        Ok(())
    }
}

fn record(subject: &str, hash: u64) {
    if let Some(path) = std::env::var_os("DSPKIT_FINGERPRINTS") {
        let line =
            format!("{} {subject} {hash:016x}\n", std::thread::current().name().unwrap_or(""));
        let file = std::fs::OpenOptions::new().create(true).append(true).open(path);
        file.and_then(|mut file| file.write_all(line.as_bytes())).expect("the hash is written");
    }
}
