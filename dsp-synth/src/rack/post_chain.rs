//! What follows every generator: DC blocker, limiter, stereo spread, filter, envelope.

use super::{FilterType, guard::Guard};
use crate::generator::Controls;
use dsp_core::block::{self, CHUNK};
use dsp_core::filter::{Biquad, BiquadShape, DcBlocker};
use dsp_core::modulation::{Adsr, Lfo, LfoShape};
use dsp_core::{Smoother, prelude::*};

const SWAY_HZ: f32 = 0.3;
/// The share of its level that a side gains or loses at the full spread.
const SWAY_DEPTH: f32 = 0.8;
const DAMPER_S: f32 = 0.1;

#[derive(Clone, Debug)]
pub(super) struct PostChain {
    blockers: [DcBlocker; 2],
    guard: Guard,
    sway: Lfo,
    spread: Smoother,
    filters: [Biquad; 2],
    /// From 0 with the filter off to 1 with it on.
    filtered: Smoother,
    /// `None` if the generator shapes its own amplitude.
    envelope: Option<Adsr>,
}

impl PostChain {
    /// `sway_phase` is in cycles, and keeps the voices of a chord apart.
    pub(super) fn new(rate: SampleRate, has_envelope: bool, sway_phase: f32) -> Self {
        Self {
            blockers: [(); 2].map(|()| DcBlocker::new(rate)),
            guard: Guard::new(rate),
            sway: Lfo::new(rate, LfoShape::Sine, SWAY_HZ).with_phase(sway_phase),
            spread: Smoother::new(rate, 0.0, 0.0..=1.0),
            filters: [(); 2].map(|()| Biquad::low_pass(rate, 1_000.0)),
            filtered: Smoother::new(rate, 0.0, 0.0..=1.0),
            envelope: has_envelope.then(|| Adsr::new(rate).with_release_s(DAMPER_S)),
        }
    }

    pub(super) fn sample_rate(&self) -> SampleRate {
        self.sway.sample_rate()
    }

    pub(super) fn has_envelope(&self) -> bool {
        self.envelope.is_some()
    }

    pub(super) fn set(
        &mut self,
        filter: FilterType,
        &Controls { cutoff_hz, rq, .. }: &Controls,
        spread: f32,
    ) {
        self.spread.set(spread);
        let (shape, q) = match filter {
            FilterType::LowPass => (BiquadShape::LowPass, 1.0 / rq),
            FilterType::HighPass => (BiquadShape::HighPass, 1.0 / rq),
            FilterType::BandPass => (BiquadShape::BandPass, 1.0 / rq),
            FilterType::Notch => (BiquadShape::Notch, 1.0 / rq),
            FilterType::PlainLowPass => (BiquadShape::LowPass, core::f32::consts::FRAC_1_SQRT_2),
            FilterType::Off => return self.filtered.set(0.0),
        };
        for filter in &mut self.filters {
            filter.set_shape(shape);
            filter.set_q(q);
            filter.set_cutoff_hz(cutoff_hz);
            if self.filtered.value() == 0.0 {
                filter.reset();
            }
        }
        self.filtered.set(1.0);
    }

    pub(super) fn trigger(&mut self, [attack_s, decay_s, sustain]: [f32; 3], velocity: f32) {
        if let Some(envelope) = &mut self.envelope {
            envelope.set_attack_s(attack_s);
            envelope.set_decay_s(decay_s);
            envelope.set_sustain(sustain);
            envelope.gate_on(velocity);
        }
    }

    pub(super) fn release(&mut self) {
        self.envelope.iter_mut().for_each(Adsr::gate_off);
    }

    /// Whether the output is silence until the next trigger.
    pub(super) fn is_silent(&self, generator_is_idle: bool) -> bool {
        let Some(envelope) = &self.envelope else {
            return generator_is_idle
                && self.blockers.iter().all(DcBlocker::is_idle)
                && (self.filtered.value() == 0.0 || self.filters.iter().all(Biquad::is_idle));
        };
        envelope.is_idle()
    }

    /// Forgets all sound. The sway carries on, so that short notes wander too.
    pub(super) fn clear(&mut self) {
        self.blockers.iter_mut().for_each(DcBlocker::reset);
        self.guard.reset();
        self.spread.reset();
        self.filters.iter_mut().for_each(Biquad::reset);
        self.filtered.reset();
        self.envelope.iter_mut().for_each(Adsr::reset);
    }

    pub(super) fn reset(&mut self) {
        self.clear();
        self.sway.reset();
    }

    /// Processes at most a chunk. A mono generator's sound comes in `left`.
    pub(super) fn process(&mut self, left: &mut [f32], right: &mut [f32], is_stereo: bool) {
        self.blockers[0].process(left);
        if is_stereo {
            self.blockers[1].process(right);
        } else {
            right.copy_from_slice(left);
        }
        self.guard.process(left, right);
        if !is_stereo {
            self.spread(left, right);
        }
        self.filter([left, right]);
        if let Some(envelope) = &mut self.envelope {
            let levels = &mut [0.0; CHUNK][..left.len()];
            envelope.render(levels);
            block::multiply(left, levels);
            block::multiply(right, levels);
        }
    }

    /// What one side loses the other gains, so the mono sum is steady.
    fn spread(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.spread.target() == 0.0 && !self.spread.is_gliding() {
            self.sway.advance(left.len());
            return;
        }
        let sway = &mut [0.0; CHUNK][..left.len()];
        self.sway.render(sway);
        self.spread.multiply(sway);
        block::multiply(sway, left);
        block::add_scaled(left, sway, -SWAY_DEPTH);
        block::add_scaled(right, sway, SWAY_DEPTH);
    }

    fn filter(&mut self, channels: [&mut [f32]; 2]) {
        let frames = channels[0].len();
        for (filter, channel) in self.filters.iter_mut().zip(channels) {
            if self.filtered.is_gliding() {
                let (wet, mut share) = (&mut [0.0; CHUNK][..frames], self.filtered);
                wet.copy_from_slice(channel);
                filter.process(wet);
                for (dry, wet) in channel.iter_mut().zip(wet) {
                    let share = share.tick();
                    *dry = *dry * (1.0 - share) + *wet * share;
                }
            } else if self.filtered.target() == 1.0 {
                filter.process(channel);
            }
        }
        self.filtered.skip(frames);
    }
}
