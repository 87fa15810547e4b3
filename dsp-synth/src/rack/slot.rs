//! One strip of the mixer: a patch, the one that it is replacing, a fader, a pan and two sends.

use super::{GAIN_DB, Setting, master::Buses, patch::Patch};
use alloc::boxed::Box;
use dsp_core::block::{self, CHUNK};
use dsp_core::{Smoother, math, prelude::*, stereo::Pan, units};

const SWAP_FADE_S: f32 = 0.02;

pub(super) struct Slot {
    pub(super) patch: Option<Box<Patch>>,
    /// Fades out, and then waits to be sent off the audio thread.
    outgoing: Option<Box<Patch>>,
    fade: Smoother,
    gain_db: f32,
    is_muted: bool,
    gain: Smoother,
    pan: Pan,
    echo: Smoother,
    reverb: Smoother,
}

impl Slot {
    pub(super) fn new(rate: SampleRate, patch: Option<Box<Patch>>, strip: [Setting; 5]) -> Self {
        let unit = Smoother::new(rate, 0.0, 0.0..=1.0);
        let mut slot = Self {
            patch,
            outgoing: None,
            fade: unit.with_time_s(SWAP_FADE_S),
            gain_db: 0.0,
            is_muted: false,
            gain: Smoother::new(rate, 1.0, 0.0..=math::HUGE),
            pan: Pan::new(rate, 0.0),
            echo: unit,
            reverb: unit,
        };
        strip.into_iter().for_each(|setting| slot.set(setting));
        slot.reset();
        slot
    }

    pub(super) fn set(&mut self, setting: Setting) {
        match setting {
            Setting::GainDb(db) => self.gain_db = math::clamp_or(db, GAIN_DB, self.gain_db),
            Setting::Mute(is_muted) => self.is_muted = is_muted,
            Setting::Pan(position) => return self.pan.set_position(position),
            Setting::Echo(send) => return self.echo.set(send),
            Setting::Reverb(send) => return self.reverb.set(send),
            _ => return self.patch.iter_mut().for_each(|patch| patch.set(setting)),
        }
        self.gain.set(if self.is_muted { 0.0 } else { units::db_to_gain(self.gain_db) });
    }

    /// Whether the last patch has gone, so that [`swap`](Self::swap) frees nothing.
    pub(super) fn can_swap(&self) -> bool {
        self.outgoing.is_none()
    }

    pub(super) fn swap(&mut self, mut patch: Option<Box<Patch>>) {
        if let (Some(new), Some(old)) = (&mut patch, &self.patch) {
            new.take_over(old);
        }
        self.outgoing = core::mem::replace(&mut self.patch, patch);
        self.fade.jump(1.0);
        self.fade.set(0.0);
    }

    /// The patch that has faded out, if there is one.
    pub(super) fn take_retired(&mut self) -> Option<Box<Patch>> {
        self.outgoing.take_if(|_| !self.fade.is_gliding())
    }

    pub(super) fn reset(&mut self) {
        self.patch.iter_mut().for_each(|patch| patch.reset());
        self.pan.reset();
        for smoother in [&mut self.fade, &mut self.gain, &mut self.echo, &mut self.reverb] {
            smoother.reset();
        }
    }

    pub(super) fn is_idle(&self) -> bool {
        !self.fade.is_gliding() && self.patch.as_ref().is_none_or(|patch| patch.is_idle())
    }

    /// Adds `frames`, at most a chunk, to the buses.
    pub(super) fn add_to(&mut self, buses: &mut Buses, frames: usize) {
        let [left, right] = &mut [[0.0; CHUNK]; 2];
        let (left, right) = (&mut left[..frames], &mut right[..frames]);
        if let Some(outgoing) = self.outgoing.as_mut().filter(|_| self.fade.is_gliding()) {
            outgoing.add_to(left, right);
            for channel in [&mut *left, right] {
                { self.fade }.multiply(channel);
            }
        }
        self.fade.skip(frames);
        if let Some(patch) = &mut self.patch {
            patch.add_to(left, right);
        }
        self.pan.process(left, right);
        for (side, channel) in [left, right].into_iter().enumerate() {
            { self.gain }.multiply(channel);
            block::add(&mut buses.dry[side], channel);
            for (mut send, bus) in [(self.echo, &mut buses.echo), (self.reverb, &mut buses.reverb)]
            {
                if send.is_gliding() || send.target() > 0.0 {
                    let sent = &mut [0.0; CHUNK][..frames];
                    send.fill(sent);
                    block::multiply(sent, channel);
                    block::add(&mut bus[side], sent);
                }
            }
        }
        for smoother in [&mut self.gain, &mut self.echo, &mut self.reverb] {
            smoother.skip(frames);
        }
    }
}
