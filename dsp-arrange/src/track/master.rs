//! The master.
//!
//! ```text
//! effects → high-pass → equaliser → live low-pass → width and mono sub → compressor
//!         → soft clip → live gain and fade → limiter
//! ```

use super::conductor::{Cue, Curve, Moment, PIECE, ramp_follower};
use super::{equalizer, strip::live_fader};
use crate::preset;
use alloc::vec::Vec;
use dsp_core::distortion::{ClipShape, Clipper};
use dsp_core::dynamics::{Limiter, StereoCompressor};
use dsp_core::filter::{Biquad, DcBlocker};
use dsp_core::{Smoother, block, compose::FrameDelay, math, prelude::*, simd};
use dsp_mix::{Fader, Inserts};

/// The side signal is cut below this, by a fourth-order Butterworth filter with these Qs.
const MONO_BELOW_HZ: f32 = 160.0;
const MONO_QS: [f32; 2] = [0.541, 1.307];
const RATIO: f32 = 3.0;
/// The soft clip flattens out this far above full scale, so it only rounds the highest peaks.
const CLIP_HEADROOM_DB: f32 = 7.0;
/// Meters differ by up to this, and each must read the ceiling as kept.
const METER_MARGIN_DB: f32 = 0.2;
/// The live low-pass is out of the path at this cutoff.
const OPEN_HZ: f32 = 20_000.0;
const LIVE_Q: f32 = 0.9;

/// What is done to each side alone.
#[derive(Clone, Debug)]
struct Side {
    high_pass: Biquad,
    equalizer: Vec<Biquad>,
    low_pass: Biquad,
    /// How much of the low-pass is heard, from 0 to 1.
    wet: Smoother,
    clipper: Clipper,
    /// Clipping a lopsided wave, as a kick is, leaves an offset.
    dc_blocker: DcBlocker,
}

impl Side {
    fn filter(&mut self, block: &mut [f32], scratch: &mut [f32]) {
        self.high_pass.process(block);
        self.equalizer.iter_mut().for_each(|band| band.process(block));
        if !self.is_open() {
            scratch.copy_from_slice(block);
            self.low_pass.process(scratch);
            block::add_scaled(scratch, block, -1.0);
            self.wet.multiply(scratch);
            block::add(block, scratch);
        }
    }

    fn is_open(&self) -> bool {
        self.wet.target() == 0.0 && !self.wet.is_gliding()
    }

    fn set_cutoff_hz(&mut self, hz: f32) {
        self.low_pass.set_cutoff_hz(hz);
        if self.is_open() {
            self.low_pass.reset();
        }
        self.wet.set(if hz < OPEN_HZ { 1.0 } else { 0.0 });
    }

    fn reset(&mut self) {
        let filters = [&mut self.high_pass, &mut self.low_pass].into_iter();
        filters.chain(&mut self.equalizer).for_each(Processor::reset);
        self.wet.reset();
        self.clipper.reset();
        self.dc_blocker.reset();
    }
}

#[derive(Debug)]
pub(super) struct Master {
    pub effects: Inserts,
    /// Keeps the last fade with the sound, which the effects of the returns and the master delay.
    fade_delay: FrameDelay,
    sides: [Side; 2],
    base_width: f32,
    width: Smoother,
    side_cuts: [Biquad; 2],
    compressor: StereoCompressor,
    pub fader: Fader,
    limiter: Limiter,
    scratch: [f32; PIECE],
}

impl Master {
    pub(super) fn new(
        rate: SampleRate,
        settings: &preset::Master,
        effects: Inserts,
        returns_latency: usize,
    ) -> Self {
        // A cut comes after the curve, whose own range of drive is too short for all of it.
        let drive_db = settings.gain_db.max(-CLIP_HEADROOM_DB);
        let side = Side {
            high_pass: Biquad::high_pass(rate, 30.0),
            equalizer: equalizer::design(rate, settings.eq_db),
            low_pass: Biquad::low_pass(rate, OPEN_HZ).with_q(LIVE_Q),
            wet: Smoother::new(rate, 0.0, 0.0..=1.0),
            clipper: Clipper::new(rate, ClipShape::Soft, drive_db - CLIP_HEADROOM_DB)
                .with_output_db(settings.gain_db - drive_db + CLIP_HEADROOM_DB),
            dc_blocker: DcBlocker::new(rate),
        };
        Self {
            fade_delay: FrameDelay::new(rate, returns_latency + effects.latency_frames()),
            effects,
            sides: [side.clone(), side],
            base_width: settings.width,
            width: ramp_follower(rate),
            side_cuts: MONO_QS.map(|q| Biquad::high_pass(rate, MONO_BELOW_HZ).with_q(q)),
            compressor: StereoCompressor::stereo(rate, settings.threshold_db, RATIO),
            fader: live_fader(rate),
            limiter: Limiter::new(rate, settings.ceiling_db - METER_MARGIN_DB),
            scratch: [0.0; PIECE],
        }
    }

    pub(super) fn reset(&mut self, start: &Moment) {
        self.follow(start);
        self.sides.iter_mut().for_each(Side::reset);
        self.width.reset();
        self.side_cuts.iter_mut().for_each(Processor::reset);
        self.compressor.reset();
        self.fader.reset();
        self.effects.reset();
        self.fade_delay.reset();
        self.limiter.reset();
    }

    pub(super) fn latency_frames(&self) -> usize {
        self.effects.latency_frames()
            + self.sides[0].clipper.latency_frames()
            + self.limiter.latency_frames()
    }

    pub(super) fn set_cutoff_hz(&mut self, hz: f32) {
        if !hz.is_nan() {
            self.sides
                .iter_mut()
                .for_each(|side| side.set_cutoff_hz(math::clamp(hz, 20.0, OPEN_HZ)));
        }
    }

    fn follow(&mut self, moment: &Moment) {
        self.width.set(self.base_width * moment.width);
        self.sides.iter_mut().for_each(|side| side.high_pass.set_cutoff_hz(moment.low_cut_hz));
    }

    pub(super) fn process(&mut self, cue: &Cue, left: &mut [f32], right: &mut [f32]) {
        if let Some(moment) = &cue.tick {
            self.follow(moment);
        }
        self.effects.process(left, right);
        for (side, block) in self.sides.iter_mut().zip([&mut *left, &mut *right]) {
            side.filter(block, &mut self.scratch[..cue.len]);
        }
        self.shape_image(left, right);
        self.compressor.process(left, right);

        let gain = &mut self.scratch[..cue.len];
        gain.copy_from_slice(cue.curve(Curve::Fade));
        self.fade_delay.process(gain);
        self.fader.multiply(gain);
        for (side, block) in self.sides.iter_mut().zip([&mut *left, &mut *right]) {
            side.clipper.process(block);
            side.dc_blocker.process(block);
            block::multiply(block, gain);
        }
        self.limiter.process(left, right);
    }

    fn shape_image(&mut self, left: &mut [f32], right: &mut [f32]) {
        sum_and_difference(left, right, 0.5);
        self.side_cuts.iter_mut().for_each(|cut| cut.process(right));
        self.width.multiply(right);
        sum_and_difference(left, right, 1.0);
    }
}

/// Turns left and right into mid and side, or back.
fn sum_and_difference(first: &mut [f32], second: &mut [f32], gain: f32) {
    simd::vectorize(
        #[inline(always)]
        move || {
            for (a, b) in first.iter_mut().zip(second) {
                (*a, *b) = (gain * (*a + *b), gain * (*a - *b));
            }
        },
    );
}
