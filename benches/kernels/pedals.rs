//! Effects that sweep, fold, gate and ring.

use dsp_core::delay::{AllPassFilter, Chorus, CombFilter, Flanger, TapeEcho};
use dsp_core::dynamics::{EnvelopeFollower, Expander, Gate};
use dsp_core::filter::{Fir, Phaser, RawBiquad, ResonatorBank};
use dsp_core::{distortion::Wavefolder, modulation::RingModulator, testing::RATE};
use dspkit_benches::{Row, Table, Work, work};
use fundsp::prelude32::{self as peer, An, AudioNode, AudioUnit, U1};

fn fed(unit: impl AudioUnit + Clone + 'static) -> Work<'static> {
    work::fundsp(unit, &[work::input()])
}

fn fed_stereo<U: AudioNode<Inputs = U1, Outputs = U1> + 'static>(
    side: impl Fn(u64) -> An<U>,
) -> Work<'static> {
    work::fundsp(side(0) | side(1), &[work::input(); 2])
}

pub(crate) fn rows(table: &Table) {
    table.row("chorus", || {
        let side = |seed| peer::chorus(seed, 0.015, 0.005, 0.7);
        Row::new(work::stereo_effect(Chorus::new(RATE))).against("two `chorus`", fed_stereo(side))
    });
    table.row("flanger", || {
        let side = |_| peer::flanger(0.5, 0.001, 0.005, |t| 0.003 + 0.002 * t.sin());
        Row::new(work::stereo_effect(Flanger::new(RATE))).against("two `flanger`", fed_stereo(side))
    });
    table.row("phaser", || {
        let side = |_| peer::phaser(0.4, |t| 0.5 + 0.5 * t.sin());
        Row::new(work::stereo_effect(Phaser::new(RATE))).against("two `phaser`", fed_stereo(side))
    });
    table.row("tape echo", || Row::new(work::effect(TapeEcho::new(RATE, 0.35))));
    table.row("wavefolder", || {
        let theirs = peer::oversample(peer::shape_fn(|x| (4.4 * x).sin()));
        Row::new(work::effect(Wavefolder::new(RATE, 9.0)))
            .against("`oversample(shape_fn(sin))`", fed(theirs))
    });
    table.row("ring modulator", || {
        Row::new(work::effect(RingModulator::new(RATE, 300.0)))
            .against("`pass * sine_hz`", fed(peer::pass() * peer::sine_hz(300.0)))
    });
    table.row("envelope follower", || {
        Row::new(work::effect(EnvelopeFollower::new(RATE)))
            .against("`afollow`", fed(peer::afollow(0.005, 0.1)))
    });
    table.row("gate", || Row::new(work::effect(Gate::new(RATE))));
    table.row("expander", || Row::new(work::effect(Expander::new(RATE))));
    table.row("FIR of 64 taps", || {
        let theirs = fundsp::fir::Fir::<peer::U64>::new(peer::Frame::from(work::input()));
        Row::new(work::effect(Fir::new(RATE, &work::input()).unwrap()))
            .against("`fir`", fed(peer::An(theirs)))
    });
    table.row("raw biquad", || {
        let ours = RawBiquad::new(RATE, [0.1, 0.2, 0.1, -1.0, 0.4]).unwrap();
        Row::new(work::effect(ours))
            .against("`biquad`", fed(peer::biquad(-1.0, 0.4, 0.1, 0.2, 0.1)))
    });
    table.row("comb filter", || {
        Row::new(work::effect(CombFilter::new(RATE, 220.0)))
            .against("`feedback(delay)`", fed(peer::feedback(peer::delay(0.0045) * 0.7)))
    });
    table.row("all-pass filter", || {
        Row::new(work::effect(AllPassFilter::new(RATE, 0.005)))
            .against("`allnest_c(delay)`", fed(peer::allnest_c(0.6, peer::delay(0.005))))
    });
    table.row("resonator bank", || {
        let theirs =
            peer::busi::<peer::U16, _, _>(|k| peer::resonator_hz(220.0 * (k + 1) as f32, 50.0));
        Row::new(work::effect(ResonatorBank::new(RATE, 220.0)))
            .against("16 `resonator_hz`", fed(theirs))
    });
}
