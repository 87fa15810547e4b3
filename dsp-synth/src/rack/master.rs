//! Where the slots meet: the echo and reverb returns, a fader, a DC blocker and a limiter.

use super::{CEILING, GAIN_DB, RackConfig};
use dsp_core::block::{self, CHUNK};
use dsp_core::combinator::{Chain, DualMono};
use dsp_core::{Smoother, math, music::Tempo, prelude::*, units};
use dsp_core::{delay::Echo, dynamics::Limiter, filter::DcBlocker, reverb::Reverb};

/// A chunk of the left and right of each bus.
pub(super) struct Buses {
    pub(super) dry: [[f32; CHUNK]; 2],
    pub(super) echo: [[f32; CHUNK]; 2],
    pub(super) reverb: [[f32; CHUNK]; 2],
}

impl Buses {
    pub(super) const SILENT: Self =
        Self { dry: [[0.0; CHUNK]; 2], echo: [[0.0; CHUNK]; 2], reverb: [[0.0; CHUNK]; 2] };
}

/// One part of a rack's mix. All the parts sum to the mix wherever its last limiter is at rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stem {
    /// A slot, counted from 0, without its echo and reverb.
    Slot(usize),
    /// The echo and reverb of all slots. The reverb's modulation waits while it is silent, so
    /// one for each slot would not sum to that of the mix.
    Returns,
}

pub(super) struct Master {
    /// What is heard, if not the whole mix.
    pub(super) stem: Option<Stem>,
    echo: Echo,
    echo_beats: f64,
    reverb: Reverb,
    gain: Smoother,
    /// A resonant filter and a sum of slots can pass the generators' own limiters, and an envelope
    /// in step with a low note makes DC anew.
    safety: Chain<DualMono<DcBlocker>, Limiter>,
}

impl Master {
    pub(super) fn new(rate: SampleRate, tempo: Tempo, config: &RackConfig) -> Self {
        let RackConfig { echo, reverb, gain_db, .. } = *config;
        let limiter = Limiter::new(rate, units::gain_to_db(CEILING));
        Self {
            stem: None,
            echo: Echo::synced(rate, tempo, echo.beats)
                .with_max_time_s(Tempo::MIN.seconds(echo.beats) as f32)
                .with_feedback(echo.feedback)
                .with_ping_pong(true)
                .with_mix(1.0),
            echo_beats: echo.beats,
            reverb: Reverb::new(rate, reverb.decay_s).with_damping(reverb.damping).with_mix(1.0),
            gain: Smoother::new(rate, units::db_to_gain(gain_db), 0.0..=math::HUGE),
            safety: DcBlocker::new(rate).dual_mono().then(limiter),
        }
    }

    pub(super) fn set_tempo(&mut self, tempo: Tempo) {
        self.echo.set_beats(tempo, self.echo_beats);
    }

    pub(super) fn set_gain_db(&mut self, gain_db: f32) {
        self.gain.set(units::db_to_gain(math::clamp_or(gain_db, GAIN_DB, f32::NAN)));
    }

    pub(super) fn reset(&mut self) {
        self.echo.reset();
        self.reverb.reset();
        self.gain.reset();
        self.safety.reset();
    }

    pub(super) fn is_idle(&self) -> bool {
        self.echo.is_idle() && self.reverb.is_idle() && self.safety.is_idle()
    }

    pub(super) fn latency_frames(&self) -> usize {
        self.safety.latency_frames()
    }

    /// Overwrites at most a chunk of the channels with the mix of the buses.
    pub(super) fn mix(&mut self, buses: &mut Buses, left: &mut [f32], right: &mut [f32]) {
        let frames = left.len();
        match self.stem {
            Some(Stem::Slot(_)) => *buses = Buses { dry: buses.dry, ..Buses::SILENT },
            Some(Stem::Returns) => buses.dry = Buses::SILENT.dry,
            None => {}
        }
        let [echo_left, echo_right] = &mut buses.echo;
        self.echo.process(&mut echo_left[..frames], &mut echo_right[..frames]);
        let [reverb_left, reverb_right] = &mut buses.reverb;
        self.reverb.process(&mut reverb_left[..frames], &mut reverb_right[..frames]);
        for (side, out) in [&mut *left, right].into_iter().enumerate() {
            out.copy_from_slice(&buses.dry[side][..frames]);
            block::add(out, &buses.echo[side]);
            block::add(out, &buses.reverb[side]);
            { self.gain }.multiply(out);
        }
        self.gain.skip(frames);
        self.safety.process(left, right);
    }
}
