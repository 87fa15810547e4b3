//! First-order low-pass and high-pass filters.

use super::{cutoff::section_effect, first_order::FirstOrder};
use crate::{SampleRate, param_table};

/// A filter that falls by 6 dB an octave, and is 3 dB down at its cutoff.
#[derive(Clone, Debug)]
pub struct OnePole {
    section: FirstOrder,
}

section_effect!(OnePole);

param_table! {
    impl OnePole, self;

    /// Where it is 3 dB down.
    cutoff_hz in 1.0..=22_000.0 = 1000.0 => self.section.cutoff_hz();
}

impl OnePole {
    /// A low-pass. The cutoff is clamped from 0.1 Hz to 0.49 of the rate.
    pub fn low_pass(rate: SampleRate, cutoff_hz: f32) -> Self {
        Self { section: FirstOrder::new(rate, cutoff_hz, [0.0, 1.0]) }
    }

    /// A high-pass. The cutoff is clamped from 0.1 Hz to 0.49 of the rate.
    pub fn high_pass(rate: SampleRate, cutoff_hz: f32) -> Self {
        Self { section: FirstOrder::new(rate, cutoff_hz, [1.0, -1.0]) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Conformance, RATE, assert_near, gain_db_at};

    #[test]
    fn it_keeps_the_promises() {
        Conformance::effect(|rate| OnePole::low_pass(rate, 600.0))
            .control("cutoff", 50.0..=3000.0, OnePole::set_cutoff_hz)
            .check();
    }

    #[test]
    fn it_fits_a_small_chip() {
        assert!(size_of::<OnePole>() < 160 && size_of::<crate::filter::DcBlocker>() < 160);
    }

    #[test]
    fn it_is_3_db_down_at_the_cutoff_and_20_a_decade_past_it() {
        for (mut filter, past_hz) in
            [(OnePole::low_pass(RATE, 100.0), 1000), (OnePole::high_pass(RATE, 100.0), 10)]
        {
            assert_near(gain_db_at(&mut filter, 100), -3.0103, 0.001);
            assert_near(gain_db_at(&mut filter, past_hz), -20.043, 0.02);
        }
    }
}
