//! Sums the parts, and adds the echo and the reverb that they send to.

use super::conductor::{Cue, Curve, PIECE};
use crate::preset::{Mix, Sound};
use dsp_core::{
    block, delay::Echo, filter::Biquad, music::Tempo, prelude::*, reverb::Reverb, simd,
};
use dsp_mix::{Inserts, StereoBuffer};

/// Keeps the repeats out of the bass.
const ECHO_LOW_CUT_HZ: f32 = 280.0;
/// How much of the echo goes on to the reverb.
const ECHO_TO_REVERB: f32 = 0.3;
const REVERB_SIZE: f32 = 0.8;

pub(super) type Bus = StereoBuffer<PIECE>;

#[derive(Debug)]
pub(super) struct Returns {
    /// The sum of the parts, and after [`finish`](Self::finish) of the sends too.
    pub sum: Bus,
    /// The mono send in its left side, and after `finish` the return.
    pub echo_bus: Bus,
    /// The send, and after `finish` the return.
    pub reverb_bus: Bus,
    echo_cut: Biquad,
    echo: Echo,
    reverb_cuts: [Biquad; 2],
    reverb: Reverb,
    duck: f32,
    /// Those of the echo and of the reverb, of equal latency.
    pub effects: [Inserts; 2],
    dry_delay: Inserts,
}

impl Returns {
    pub(super) fn new(rate: SampleRate, tempo: Tempo, mix: &Mix, effects: [Inserts; 2]) -> Self {
        let latency = effects.iter().map(Inserts::latency_frames).fold(0, usize::max);
        Self {
            sum: Bus::SILENT,
            echo_bus: Bus::SILENT,
            reverb_bus: Bus::SILENT,
            echo_cut: Biquad::high_pass(rate, ECHO_LOW_CUT_HZ),
            echo: Echo::synced(rate, tempo, mix.echo.beats.into())
                .with_feedback(mix.echo.feedback)
                .with_damping(mix.echo.damping)
                .with_ping_pong(mix.echo.ping_pong)
                .with_mix(1.0),
            reverb_cuts: [(); 2].map(|()| Biquad::high_pass(rate, mix.reverb.low_cut_hz)),
            reverb: Reverb::new(rate, mix.reverb.decay_s)
                .with_size(REVERB_SIZE)
                .with_damping(mix.reverb.damping)
                .with_pre_delay_s(mix.reverb.pre_delay_s)
                .with_mix(1.0),
            duck: mix.ducking.sends,
            effects: effects.map(|effects| effects.padded_to(latency)),
            dry_delay: Inserts::new(rate).padded_to(latency),
        }
    }

    pub(super) fn reset(&mut self) {
        self.echo_cut.reset();
        self.echo.reset();
        self.reverb_cuts.iter_mut().for_each(Processor::reset);
        self.reverb.reset();
        self.effects.iter_mut().chain([&mut self.dry_delay]).for_each(Inserts::reset);
    }

    pub(super) fn latency_frames(&self) -> usize {
        self.dry_delay.latency_frames()
    }

    pub(super) fn begin(&mut self, frames: usize) {
        for bus in [&mut self.sum, &mut self.echo_bus, &mut self.reverb_bus] {
            bus.clear(frames);
        }
    }

    pub(super) fn add(&mut self, left: &[f32], right: &[f32], sound: &Sound) {
        let frames = left.len();
        let [sum_left, sum_right] = self.sum.first(frames);
        let [echo, _] = self.echo_bus.first(frames);
        let [reverb_left, reverb_right] = self.reverb_bus.first(frames);
        let (to_echo, to_reverb) = (0.5 * sound.echo, sound.reverb);
        simd::vectorize(
            #[inline(always)]
            move || {
                block::add(sum_left, left);
                block::add(sum_right, right);
                if to_echo > 0.0 {
                    for ((echo, l), r) in echo.iter_mut().zip(left).zip(right) {
                        *echo += (l + r) * to_echo;
                    }
                }
                if to_reverb > 0.0 {
                    block::add_scaled(reverb_left, left, to_reverb);
                    block::add_scaled(reverb_right, right, to_reverb);
                }
            },
        );
    }

    pub(super) fn finish(&mut self, cue: &Cue) {
        let [echo_left, echo_right] = self.echo_bus.first(cue.len);
        self.echo_cut.process(echo_left);
        echo_right.copy_from_slice(echo_left);
        self.echo.process(echo_left, echo_right);

        let echoes = [echo_left, echo_right];
        let mut sends = self.reverb_bus.first(cue.len);
        for ((send, echo), cut) in sends.iter_mut().zip(&echoes).zip(&mut self.reverb_cuts) {
            block::add_scaled(send, echo, ECHO_TO_REVERB);
            block::multiply(send, cue.curve(Curve::Reverb));
            cut.process(send);
        }
        let [reverb_left, reverb_right] = &mut sends;
        self.reverb.process(reverb_left, reverb_right);

        let (mut returns, duck) = ([echoes, sends], self.duck);
        for side in returns.iter_mut().flatten() {
            simd::vectorize(
                #[inline(always)]
                || {
                    let controls = cue.curve(Curve::Fade).iter().zip(cue.dip());
                    side.iter_mut()
                        .zip(controls)
                        .for_each(move |(x, (fade, dip))| *x *= fade * (1.0 - duck * dip));
                },
            );
        }
        for (effects, [left, right]) in self.effects.iter_mut().zip(&mut returns) {
            effects.process(left, right);
        }
        let ([echoes, reverbs], [sum_left, sum_right]) = (returns, self.sum.first(cue.len));
        self.dry_delay.process(sum_left, sum_right);
        for ((sum, echo), reverb) in [sum_left, sum_right].into_iter().zip(echoes).zip(reverbs) {
            sum.iter_mut()
                .zip(echo)
                .zip(reverb)
                .for_each(|((sum, echo), reverb)| *sum += *echo + *reverb);
        }
    }
}
