//! One strip of the mixer: a patch, the one that it is replacing, a fader, a pan and two sends.

use super::{GAIN_DB, Setting, SlotConfig, SlotVoice, master::Buses, patch::Patch};
use crate::generator::Control;
use alloc::boxed::Box;
use dsp_core::block::{self, CHUNK};
use dsp_core::param::{ParamInfo, ParamType, Parameters};
use dsp_core::{group_params, params, prelude::*, stereo::Pan};
use dsp_mix::{Fader, SendLevel, SwapFade};

/// What a slot keeps whatever it holds.
pub(super) struct Strip {
    params: StripParams,
    fader: Fader,
    pan: Pan,
    sends: [SendLevel; 2],
}

params! {
    impl Strip, self.params: StripParams;

    /// The fader.
    gain_db in -96.0..=24.0 = 0.0 => self.fader.set_gain_db(gain_db);
    /// From left to right.
    pan in -1.0..=1.0 = 0.0 => self.pan.set_position(pan);
    /// Whether the slot is silenced. It keeps playing unheard.
    mute: bool = false => self.fader.set_muted(mute);
    /// The send to the rack's echo.
    echo in 0.0..=1.0 = 0.0 => self.sends[0].set_level(echo);
    /// The send to the rack's reverb.
    reverb in 0.0..=1.0 = 0.0 => self.sends[1].set_level(reverb);
    /// How long a note takes to slide from the pitch of the last.
    glide_s in 0.0..=10.0 = 0.0;
}

impl Processor for Strip {
    fn sample_rate(&self) -> SampleRate {
        self.pan.sample_rate()
    }

    fn reset(&mut self) {
        self.fader.reset();
        self.pan.reset();
        self.sends.iter_mut().for_each(SendLevel::reset);
    }

    fn is_idle(&self) -> bool {
        true
    }
}

/// Its table is the strip's, its voices' and its inserts'.
pub(super) struct Slot {
    pub(super) strip: Strip,
    pub(super) patch: SwapFade<Box<Patch>>,
    /// Whether it is left out of a stem.
    pub(super) is_left_out: bool,
    /// The peak ahead of the fader since a follower last took it; `None` if none does.
    pub(super) peak: Option<f32>,
}

group_params!(impl Slot, self => self.parts(), self.parts_mut());

impl Slot {
    /// Where the voices' rows start in the table.
    pub(super) const VOICES: usize = Strip::PARAMS.len();

    pub(super) fn new(rate: SampleRate, patch: Option<Patch>, config: &SlotConfig) -> Self {
        let (fader, sends) = (Fader::new(rate, GAIN_DB), [SendLevel::new(rate, 0.0); 2]);
        let mut strip =
            Strip { params: StripParams::default(), fader, pan: Pan::new(rate, 0.0), sends };
        strip.restore_params(&config.strip().map(|info| info.default));
        strip.reset();
        Self {
            strip,
            patch: SwapFade::new(rate, patch.map(Box::new)),
            is_left_out: false,
            peak: None,
        }
    }

    fn parts(&self) -> impl Iterator<Item = (&str, &dyn Parameters)> {
        let patch = self
            .patch
            .current
            .iter()
            .flat_map(|patch| [&patch.voices as &dyn Parameters, &patch.inserts]);
        [&self.strip as &dyn Parameters].into_iter().chain(patch).map(|part| ("", part))
    }

    fn parts_mut(&mut self) -> impl Iterator<Item = &mut dyn Parameters> {
        let patch = self.patch.current.iter_mut().flat_map(|patch| {
            let Patch { voices, inserts, .. } = &mut **patch;
            [voices as &mut dyn Parameters, inserts]
        });
        [&mut self.strip as &mut dyn Parameters].into_iter().chain(patch)
    }

    /// The patch, ready for a note.
    pub(super) fn playing(&mut self) -> Option<&mut Patch> {
        let patch = self.patch.current.as_deref_mut()?;
        patch.voices.allocator.set_glide_s(self.strip.glide_s());
        Some(patch)
    }

    /// The row of the table and the value that a setting stands for. One that has no row is
    /// carried out here.
    pub(super) fn row_of(&mut self, setting: Setting) -> Option<(usize, f32)> {
        let of_strip = |info: ParamInfo, value| {
            Some((Strip::PARAMS.iter().position(|row| *row == info)?, value))
        };
        let (row, value) = match setting {
            Setting::GainDb(gain_db) => return of_strip(Strip::GAIN_DB, gain_db),
            Setting::Pan(pan) => return of_strip(Strip::PAN, pan),
            Setting::Mute(mute) => return of_strip(Strip::MUTE, mute.to_number()),
            Setting::Echo(send) => return of_strip(Strip::ECHO, send),
            Setting::Reverb(send) => return of_strip(Strip::REVERB, send),
            Setting::GlideS(glide_s) => return of_strip(Strip::GLIDE_S, glide_s),
            Setting::Control(Control::Custom(knob), value) => {
                let knobs = self.playing()?.voices.first().knob_count();
                ((knob < knobs).then(|| SlotVoice::KNOBS + knob)?, value)
            }
            Setting::Control(control, value) => (control.standard_index()?, value),
            Setting::Filter(filter) => (SlotVoice::FILTER, filter.to_number()),
            Setting::Spread(spread) => (SlotVoice::SPREAD, spread),
            Setting::Sustain(sustain) => (SlotVoice::SUSTAIN, sustain),
            Setting::Transpose(semitones) => (SlotVoice::TRANSPOSE, semitones),
            Setting::Env(env) => {
                self.playing()?.set_env(env);
                return None;
            }
            Setting::Clock(clock) => {
                self.playing()?.plan.clock = clock;
                return None;
            }
        };
        self.patch.current.is_some().then_some((Self::VOICES + row, value))
    }

    pub(super) fn reset(&mut self) {
        self.patch.current.iter_mut().for_each(|patch| patch.reset());
        self.patch.reset();
        self.strip.reset();
        self.peak = self.peak.map(|_| 0.0);
    }

    pub(super) fn is_idle(&self) -> bool {
        !self.patch.is_fading() && self.patch.current.as_ref().is_none_or(|patch| patch.is_idle())
    }

    /// Adds `frames`, at most a chunk, to the buses.
    pub(super) fn add_to(&mut self, buses: &mut Buses, frames: usize) {
        let [left, right] = &mut [[0.0; CHUNK]; 2];
        let (left, right) = (&mut left[..frames], &mut right[..frames]);
        self.patch.render(left, right, |patch, left, right| patch.add_to(left, right));
        self.peak = self.peak.map(|peak| peak.max(block::peak(left)).max(block::peak(right)));
        if !self.is_left_out {
            let Strip { fader, pan, sends: [echo, reverb], .. } = &mut self.strip;
            pan.process(left, right);
            fader.multiply_stereo(left, right);
            buses.dry.add(left, right);
            echo.add_to(&mut buses.echo, left, right);
            reverb.add_to(&mut buses.reverb, left, right);
        }
    }
}
