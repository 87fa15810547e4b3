//! One bus on the audio thread.

use super::{
    cell::Buffer, controls::Controls, ducker::Ducker, id::BusId, meter::Meter, strip::Strip,
};
use crate::{Inserts, SendLevel};
use alloc::{boxed::Box, vec::Vec};
use dsp_core::{block, combinator::DualMono, compose::FrameDelay, dynamics::Limiter};
use dsp_core::{prelude::*, simd};

/// The way from one bus into another.
#[derive(Debug)]
pub(super) struct Route {
    to: BusId,
    pub(super) level: SendLevel,
    /// Makes this way to the output as long as the bus's longest.
    delay: Option<DualMono<FrameDelay>>,
}

impl Route {
    pub(super) fn new(rate: SampleRate, to: BusId, level: f32, delay_frames: usize) -> Self {
        let delay = (delay_frames > 0).then(|| FrameDelay::new(rate, delay_frames).dual_mono());
        Self { to, level: SendLevel::new(rate, level), delay }
    }
}

#[derive(Debug)]
pub(super) struct Bus {
    /// The sum of what enters, and after [`process`](Self::process) what leaves.
    pub(super) signal: Buffer,
    pub(super) inserts: Inserts,
    pub(super) keys: Vec<BusId>,
    pub(super) ducker: Ducker,
    pub(super) controls: Controls,
    limiter: Option<Box<Limiter>>,
    pub(super) meter: Meter,
    /// The sends, and then the output.
    pub(super) routes: Vec<Route>,
    /// From its input to the mixer's output.
    pub(super) latency: usize,
}

impl Bus {
    pub(super) fn new(rate: SampleRate, strip: Strip, routes: Vec<Route>, latency: usize) -> Self {
        Self {
            signal: Buffer::SILENT,
            limiter: strip.limiter(rate).map(Box::new),
            inserts: strip.inserts.unwrap_or_else(|| Inserts::new(rate)),
            keys: strip.keys,
            ducker: Ducker::new(rate, strip.duck),
            controls: Controls::new(rate, strip.gain_db, strip.pan),
            meter: Meter::new(rate),
            routes,
            latency,
        }
    }

    pub(super) fn reset(&mut self) {
        self.inserts.reset();
        self.ducker.reset();
        self.controls.reset();
        self.limiter.iter_mut().for_each(Processor::reset);
        self.meter.reset();
        for route in &mut self.routes {
            route.level.reset();
            route.delay.iter_mut().for_each(Processor::reset);
        }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.inserts.is_idle()
            && self.limiter.iter().all(Processor::is_idle)
            && self.routes.iter().flat_map(|route| &route.delay).all(Processor::is_idle)
    }

    /// Processes `frames` that begin `offset` into a cell, and adds them to the `earlier` buses.
    pub(super) fn process(
        &mut self,
        earlier: &mut [Box<Self>],
        room: &mut Buffer,
        offset: usize,
        frames: usize,
    ) {
        let [left, right] = self.signal.first(frames);
        self.inserts.process(left, right);
        simd::vectorize(
            #[inline(always)]
            || {
                for side in [&mut *left, &mut *right] {
                    block::sanitize(side);
                    self.ducker.process(side, offset);
                }
                self.controls.process(left, right);
                if let Some(limiter) = &mut self.limiter {
                    limiter.process(left, right);
                }
                self.meter.measure(left, right);
                for Route { to, level, delay } in &mut self.routes {
                    let [mut left, mut right] = [&*left, &*right];
                    if let Some(delay) = delay {
                        let [late_left, late_right] = room.first(frames);
                        late_left.copy_from_slice(left);
                        late_right.copy_from_slice(right);
                        delay.process(late_left, late_right);
                        (left, right) = (late_left, late_right);
                    }
                    level.add_to(&mut earlier[to.0].signal, left, right);
                }
            },
        );
    }
}
