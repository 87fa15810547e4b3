//! Plays the acid from plain notes, which have no flags for an accent or a slide.

use crate::instrument::{Acid, Voice};
use crate::{catalog::InstrumentEntry, generator::Param, rack::ClockRate, wraps::wraps};
use dsp_core::prelude::*;

/// The acid has two strengths of note, and takes the harder from this velocity up.
const ACCENT: f32 = 0.9;
/// A larger move of pitch than this ratio (90 cents) is a tied note, and a smaller one a bend.
const TIE: f32 = 1.053;

struct Line {
    acid: Acid,
    last_hz: f32,
    /// A slot's own damper ends its notes, and it ties them by moving the pitch.
    is_in_slot: bool,
}

impl Line {
    fn new(rate: SampleRate, is_in_slot: bool) -> Self {
        Self { acid: Acid::new(rate), last_hz: 1.0, is_in_slot }
    }
}

wraps!(Line, acid);

impl Source for Line {
    fn render(&mut self, out: &mut [f32]) {
        self.acid.render(out);
    }
}

impl Voice for Line {
    fn note_on(&mut self, hz: f32, velocity: f32) {
        self.acid.play(hz, velocity >= ACCENT, !self.is_in_slot);
    }

    fn note_off(&mut self) {
        if !self.is_in_slot {
            self.acid.note_off();
        }
    }

    fn set_frequency_hz(&mut self, hz: f32) {
        let is_tie = (hz / self.last_hz).max(self.last_hz / hz) > TIE;
        if self.is_in_slot && is_tie && !self.is_idle() {
            self.acid.play(hz, false, true);
        } else {
            self.acid.set_frequency_hz(hz);
        }
        self.last_hz = hz;
    }
}

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("acid", |rate| Line::new(rate, false))
        .with_description("A squelching bass after the TB-303")
        .with_trim_db(0.7)
        .with_pitch_and_decay(55.0, 1.0)
        .with_clock(ClockRate::X2)
        .with_voices(1)
        .in_racks(|rate| Line::new(rate, true))
        .with_alias("tb303")
        .with_own_filter(380.0, 0.28)
        .with_own_velocity()
        .with_mapped_knob(Param::choice("waveform", "WAV", &["saw", "square"]), Acid::SQUARE, |x| x)
        .with_knob("accent", "ACC", Acid::ACCENT)
        .with_mapped_knob(
            Param::new("env_mod", "ENV", 0.0..=1.0, 0.5),
            Acid::ENVELOPE_OCTAVES,
            |x| 5.0 * x,
        )
        .with_knob("env_decay", "FDK", Acid::DECAY_S)
        .with_knob("drive", "DRV", Acid::DRIVE)
        .with_variant_knob("slide", Acid::SLIDE_S, |slide, _| 0.3 * slide)
}
