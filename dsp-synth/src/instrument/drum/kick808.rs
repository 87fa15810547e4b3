//! The bass drum of the Roland TR-808.
//!
//! The circuit is a bridged-T filter that a pulse sets ringing. For the first 6 ms it is tuned more
//! than an octave up, which is the punch, and after that its pitch sags a little with its level.

use super::RING_S;
use crate::DECAY_SPAN;
#[cfg(feature = "alloc")]
use crate::catalog::InstrumentEntry;
use crate::instrument::Drum;
use crate::instrument::part::{Hit, Hits, Life, audible, fall, glide, mono, rise};
use dsp_core::{filter::Biquad, math, params, prelude::*};

const LEVEL: f32 = 0.535;

#[derive(Clone, Copy, Debug, Default)]
struct Ring {
    tune_hz: f32,
    decay_s: f32,
    click: f32,
    punch: f32,
    /// How much of the saturation is taken back, and the level of the octave.
    tone: [f32; 2],
    gain: f32,
    level: f32,
}

impl Hit for Ring {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        let cycles = self.tune_hz * (t + self.punch * glide(t, 0.006) + 0.12 * glide(t, 0.05));
        let level = fall(t, self.decay_s / DECAY_SPAN);
        let ring = math::sin_cycles(cycles) * level;
        let pulse = self.click * rise(t, 0.0004) * fall(t, 0.0008);
        let saturated = math::tanh(self.gain * (ring + pulse));
        let (pure, octave) = (ring * self.gain.min(1.0), level * math::sin_cycles(2.0 * cycles));
        self.level * (saturated + self.tone[0] * (pure - saturated) + self.tone[1] * octave)
    }
}

/// A deep, nearly pure boom that is long enough to be a bass line.
///
/// Its controls apply from the next hit on.
#[derive(Clone, Debug)]
pub struct Kick808 {
    params: Kick808Params,
    life: Life,
    next: Ring,
    hits: Hits<Ring>,
    low_cut: Biquad,
}

params! {
    impl Kick808, self.params: Kick808Params;

    /// The pitch.
    tune_hz in 25.0..=400.0 = 49.0 => self.next.tune_hz = tune_hz;
    /// The time in which a clean hit falls by 60 dB.
    decay_s in 0.08..=6.0 = 1.0 => self.next.decay_s = decay_s;
    /// How much of the trigger pulse is heard, as the original's tone knob does.
    click in 0.0..=1.0 = 0.4 => self.next.click = 1.5 * click;
    /// The saturation, which adds the harmonics that small speakers need.
    drive in 0.0..=1.0 = 0.2 => self.next.gain = 0.5 * math::exp2(4.0 * drive);
    /// How far above its pitch a hit starts.
    punch in 0.0..=1.0 = 0.5 => self.next.punch = 4.4 * punch;
    /// From the fundamental alone, through the harmonics of the drive, to an octave on top.
    tone in 0.0..=1.0 = 0.5 => self.next.tone = [(1.0 - 2.0 * tone).max(0.0), (tone - 0.5).max(0.0)];
}

impl Kick808 {
    /// A drum tuned to G1.
    pub fn new(rate: SampleRate) -> Self {
        let (next, low_cut) = (Ring::default(), Biquad::high_pass(rate, 20.0));
        Self {
            params: Kick808Params::default(),
            life: Life::new(rate),
            next,
            hits: Hits::new(rate),
            low_cut,
        }
        .with_defaults()
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.hits.render(out);
        self.low_cut.process(out);
    }
}

impl Drum for Kick808 {
    fn trigger(&mut self, velocity: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.wake();
        let Ring { gain, decay_s, .. } = self.next;
        let level = LEVEL * velocity * 0.4 / math::tanh(0.4 * gain);
        // Drive lifts the tail, which so takes longer to be out of hearing.
        let length_s = decay_s * (1.0 + libm::logf(2.0 * gain) / DECAY_SPAN);
        self.hits.strike(Ring { level, ..self.next }, length_s);
        self.life.end_in(length_s + RING_S);
    }
}

mono!(Kick808, life, clear: [hits, low_cut], keep: []);

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("kick_808", Kick808::new)
        .with_description("A long, tuned boom after the TR-808")
        .with_trim_db(1.4)
        .with_pitch_and_decay(49.0, 1.0)
        .with_knob("drive", "DRV", Kick808::DRIVE)
        .with_knob("click", "CLK", Kick808::CLICK)
        .with_variant_knob("decay_time", Kick808::DECAY_S, |seconds, slot| {
            2.0 * seconds * slot.decay_s
        })
}
