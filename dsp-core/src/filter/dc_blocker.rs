//! Removes a constant offset.

use super::OnePole;
use crate::{param_table, prelude::*};

const CUTOFF_HZ: f32 = 5.0;

/// A first-order high-pass at 5 Hz, which takes 0.26 dB from 20 Hz.
#[derive(Clone, Debug)]
pub struct DcBlocker(OnePole);

param_table! { impl DcBlocker, self; }

impl DcBlocker {
    /// A blocker at rest.
    pub fn new(rate: SampleRate) -> Self {
        Self(OnePole::high_pass(rate, CUTOFF_HZ))
    }
}

impl DcBlocker {
    /// Processes one sample. It mixes freely with blocks, and agrees with them to rounding.
    #[inline(always)]
    pub fn process_sample(&mut self, input: f32) -> f32 {
        self.0.process_sample(input)
    }
}

impl Processor for DcBlocker {
    fn sample_rate(&self) -> SampleRate {
        self.0.sample_rate()
    }

    fn reset(&mut self) {
        self.0.reset();
    }

    fn is_idle(&self) -> bool {
        self.0.is_idle()
    }
}

impl Effect for DcBlocker {
    #[inline]
    fn process(&mut self, block: &mut [f32]) {
        self.0.process(block);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, assert_near, gain_db_at, process};

    #[test]
    fn it_keeps_the_promises() {
        Conformance::effect(DcBlocker::new).check();
    }

    #[test]
    fn an_offset_goes_and_the_bass_stays() {
        assert_near(process(&mut DcBlocker::new(RATE), &[0.5; 48_000])[47_999], 0.0, 1e-5);
        assert_near(gain_db_at(&mut DcBlocker::new(RATE), 20), -0.263, 0.005);
    }
}
