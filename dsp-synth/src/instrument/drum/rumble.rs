//! The thunder under a hard techno kick.
//!
//! ```text
//! clipped thump → large reverb → low-pass → overdrive → low-pass → low cut
//! ```

use crate::catalog::InstrumentEntry;
use crate::instrument::Drum;
use crate::instrument::part::{Drive, Hit, Hits, Life, audible, fall, glide, mono, rise};
use dsp_core::block::{self, CHUNK};
use dsp_core::{filter::Biquad, math, params, prelude::*, reverb::Reverb};

const LEVEL: f32 = 0.744;
const PRE_DELAY_S: f32 = 0.03;
const THUMP_S: f32 = 0.3;
/// The tail's length in decay times. It is 96 dB down by then, of which drive gives back some.
const TAIL: f32 = 1.6;

#[derive(Clone, Copy, Debug, Default)]
struct Thump {
    tune_hz: f32,
    level: f32,
    delay_s: f32,
}

impl Hit for Thump {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        let t = t - self.delay_s;
        let tone = math::sin_cycles(self.tune_hz * (t + 1.2 * glide(t, 0.02)));
        self.level * math::tanh(2.5 * tone * fall(t, 0.04)) * rise(t, 0.002)
    }
}

/// Thumps in a reverb that runs at about 8 kHz, since nothing but its bass is heard.
///
/// Each of its samples is held for several frames. The filters after it remove the steps.
#[derive(Clone, Debug)]
struct Room {
    thumps: Hits<Thump>,
    reverb: Reverb,
    hold_frames: usize,
    /// Rendered ahead by at most 8 ms, which the pre-delay hides.
    ahead: [f32; CHUNK],
    frames_ahead: usize,
}

impl Room {
    fn new(rate: SampleRate) -> Self {
        let hold_frames = rate.get() / SampleRate::MIN.get();
        let rate = SampleRate::new(rate.get() / hold_frames).unwrap_or(SampleRate::MIN);
        Self {
            thumps: Hits::new(rate),
            reverb: Reverb::new(rate, 2.0).with_size(1.0).with_mix(1.0),
            hold_frames: hold_frames as usize,
            ahead: [0.0; CHUNK],
            frames_ahead: 0,
        }
    }

    fn strike(&mut self, tune_hz: f32, level: f32) {
        let rate_hz = self.reverb.sample_rate().hz() * self.hold_frames as f32;
        let delay_s = PRE_DELAY_S - self.frames_ahead as f32 / rate_hz;
        self.thumps.strike(Thump { tune_hz, level, delay_s }, THUMP_S);
    }

    fn render(&mut self, mut out: &mut [f32]) {
        while !out.is_empty() {
            if self.frames_ahead == 0 {
                self.thumps.render(&mut self.ahead);
                self.reverb.process(&mut self.ahead, &mut [0.0; CHUNK]);
                self.frames_ahead = CHUNK * self.hold_frames;
            }
            let last = self.frames_ahead - 1;
            let held;
            (held, out) = out.split_at_mut(out.len().min(last % self.hold_frames + 1));
            held.fill(self.ahead[CHUNK - 1 - last / self.hold_frames]);
            self.frames_ahead -= held.len();
        }
    }

    fn reset(&mut self) {
        self.thumps.reset();
        self.reverb.reset();
        self.frames_ahead = 0;
    }
}

/// A kick heard only through a huge dark room. Strike it with the kick, and duck it under that.
///
/// Each hit swells from 30 ms on, and their tails overlap into one rolling sound. Velocity
/// acts before the overdrive, which narrows its range.
#[derive(Clone, Debug)]
pub struct Rumble {
    params: RumbleParams,
    life: Life,
    room: Room,
    ceiling: Biquad,
    drive: Drive,
    tone: Biquad,
    low_cut: Biquad,
}

params! {
    impl Rumble, self.params: RumbleParams;

    /// The pitch of the thump, from the next hit on.
    tune_hz in 30.0..=120.0 = 49.0 => self.move_filters();
    /// The time in which the room falls by 60 dB, from the next hit on.
    decay_s in 0.3..=8.0 = 2.0;
    /// The cutoff of the low-pass, which a higher tuning lifts with it. The
    /// overdrive's harmonics reach an octave higher.
    cutoff_hz in 50.0..=400.0 = 85.0 => self.move_filters();
    /// The overdrive, which evens the roll and makes it growl.
    drive in 0.0..=1.0 = 0.6 => self.drive.set(drive);
}

impl Rumble {
    /// A rumble that suits the default [`Kick`](crate::instrument::Kick).
    pub fn new(rate: SampleRate) -> Self {
        Self {
            params: RumbleParams::default(),
            life: Life::new(rate),
            room: Room::new(rate),
            ceiling: Biquad::low_pass(rate, 0.0),
            drive: Drive::new(rate, 0.3, 24.0),
            tone: Biquad::low_pass(rate, 0.0),
            low_cut: Biquad::high_pass(rate, 28.0),
        }
        .with_defaults()
    }

    /// A cutoff below the thump would only make it faint, by up to 24 dB.
    fn move_filters(&mut self) {
        let cutoff_hz = self.params.cutoff_hz.max(self.params.tune_hz);
        self.ceiling.set_cutoff_hz(cutoff_hz);
        self.tone.set_cutoff_hz(2.0 * cutoff_hz);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.room.render(out);
        self.ceiling.process(out);
        self.drive.process(out);
        self.tone.process(out);
        self.low_cut.process(out);
        block::scale(out, LEVEL);
    }
}

impl Drum for Rumble {
    fn trigger(&mut self, velocity: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.room.reverb.set_decay_s(self.params.decay_s);
        self.wake();
        self.room.strike(self.params.tune_hz, 1.5 * velocity);
        self.life.end_in(THUMP_S + TAIL * self.params.decay_s);
    }
}

mono!(Rumble, life, clear: [room, ceiling, drive, tone, low_cut], keep: []);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("rumble", Rumble::new)
        .with_description("The roll of a kick in a large room")
        .with_trim_db(1.2)
        .with_pitch_and_decay(49.0, 2.0)
        .in_racks(|rate| Rumble::new(rate).with_cutoff_hz(90.0))
        .with_knob("drive", "DRV", Rumble::DRIVE)
        .with_knob("tone", "TON", Rumble::CUTOFF_HZ)
}
