//! Sums the parts, and adds the echo and the reverb that they send to.

use super::conductor::{Cue, Curve, PIECE};
use crate::preset::{Mix, Sound};
use dsp_core::{
    block, delay::Echo, filter::Biquad, music::Tempo, prelude::*, reverb::Reverb, simd,
};

/// Keeps the repeats out of the bass.
const ECHO_LOW_CUT_HZ: f32 = 280.0;
/// How much of the echo goes on to the reverb.
const ECHO_TO_REVERB: f32 = 0.3;
const REVERB_SIZE: f32 = 0.8;

/// Room for a piece in stereo.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Bus([[f32; PIECE]; 2]);

impl Bus {
    pub(super) const SILENT: Self = Self([[0.0; PIECE]; 2]);

    pub(super) fn first(&mut self, frames: usize) -> [&mut [f32]; 2] {
        self.0.each_mut().map(|side| &mut side[..frames])
    }
}

#[derive(Debug)]
pub(super) struct Mixer {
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
}

impl Mixer {
    pub(super) fn new(rate: SampleRate, tempo: Tempo, mix: &Mix) -> Self {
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
        }
    }

    pub(super) fn reset(&mut self) {
        self.echo_cut.reset();
        self.echo.reset();
        self.reverb_cuts.iter_mut().for_each(Processor::reset);
        self.reverb.reset();
    }

    pub(super) fn begin(&mut self, frames: usize) {
        for bus in [&mut self.sum, &mut self.echo_bus, &mut self.reverb_bus] {
            bus.first(frames).into_iter().for_each(|side| side.fill(0.0));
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

        let duck = self.duck;
        for ((sum, echo), reverb) in self.sum.first(cue.len).into_iter().zip(echoes).zip(sends) {
            simd::vectorize(
                #[inline(always)]
                move || {
                    let controls = cue.curve(Curve::Fade).iter().zip(cue.dip());
                    let samples = sum.iter_mut().zip(echo).zip(reverb);
                    for (((sum, echo), reverb), (fade, dip)) in samples.zip(controls) {
                        let gain = fade * (1.0 - duck * dip);
                        *echo *= gain;
                        *reverb *= gain;
                        *sum += *echo + *reverb;
                    }
                },
            );
        }
    }
}
