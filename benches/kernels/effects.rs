//! Distortion, delay, reverb, dynamics and stereo placement.

use dsp_core::delay::{Delay, DelayLine, Echo};
use dsp_core::distortion::{Antialiasing, BitCrusher, ClipShape, Clipper};
use dsp_core::dynamics::{Compressor, Limiter};
use dsp_core::stereo::{Haas, Pan, Width};
use dsp_core::testing::{self, RATE, Spectrum};
use dsp_core::{block, combinator::Gain, prelude::*, reverb::Reverb, units};
use dspkit_benches::{Row, Table, Work, work};
use fundsp::{audiounit::AudioUnit, prelude32 as peer};
use std::hint::black_box;

type Stereo = [Vec<f32>; 2];

pub(crate) fn rows(table: &Table) {
    table.row("gain", || Row::new(work::effect(Gain::new(RATE, 0.5))));
    distortion(table);
    delays(table);
    reverb(table);
    dynamics(table);
    stereo(table);
}

fn run(mut effect: impl StereoEffect, input: &[f32]) -> Stereo {
    let (mut left, mut right) = (input.to_vec(), input.to_vec());
    effect.process(&mut left, &mut right);
    [left, right]
}

/// The first output of a fundsp unit that has `input` on all of its inputs.
fn run_peer(mut unit: impl AudioUnit, input: &[f32]) -> Vec<f32> {
    unit.set_sample_rate(RATE.hz().into());
    let (inputs, outputs, mut out) = (unit.inputs(), unit.outputs(), [0.0; 2]);
    let tick = |&x| {
        unit.tick(&[x; 2][..inputs], &mut out[..outputs]);
        out[0]
    };
    input.iter().map(tick).collect()
}

fn idle(mut effect: impl StereoEffect + 'static) -> Row<'static> {
    let [mut left, mut right] = [[0.0; work::BLOCK]; 2];
    Row::new(Work::without_sound(work::BLOCK, move || {
        effect.process(black_box(&mut left), &mut right)
    }))
}

fn distortion(table: &Table) {
    const HZ: f64 = 2_489.0;
    const DRIVE_DB: f32 = 12.0;
    let (tone, drive) = (testing::sine(RATE, HZ, 1.0, 0.5), units::db_to_gain(DRIVE_DB));
    let alias_db = |out: Vec<f32>| Spectrum::new(RATE, &out).worst_alias_db(&[HZ], 20_000.0);
    let row = |shape, antialiasing, note: String| {
        let mut clipper = Clipper::new(RATE, shape, DRIVE_DB).with_antialiasing(antialiasing);
        let ours = alias_db(testing::process(&mut clipper, &tone));
        Row::new(work::effect(clipper)).quality(format!("worst alias {ours:.0} dB{note}"))
    };
    let note = |out| format!(" ({:.0})", alias_db(out));
    let (tanh, clip) = (|| peer::shape(peer::Tanh(drive)), || peer::shape(peer::Clip(drive)));
    table.row("soft clipper, plain", || {
        row(ClipShape::Soft, Antialiasing::Off, note(run_peer(tanh(), &tone)))
            .against("`shape(Tanh)`", work::fundsp(tanh(), &[work::input()]))
    });
    table.row("soft clipper, antiderivative", || {
        row(ClipShape::Soft, Antialiasing::Antiderivative, String::new())
    });
    table.row("soft clipper, 2x", || {
        let peer = || peer::oversample(tanh());
        row(ClipShape::Soft, Antialiasing::Oversample2x, note(run_peer(peer(), &tone)))
            .against("`oversample(shape(Tanh))`", work::fundsp(peer(), &[work::input()]))
    });
    table.row("hard clipper, 2x", || {
        let peer = || peer::oversample(clip());
        row(ClipShape::Hard, Antialiasing::Oversample2x, note(run_peer(peer(), &tone)))
            .against("`oversample(shape(Clip))`", work::fundsp(peer(), &[work::input()]))
    });
    table.row("hard clipper, 4x", || {
        row(ClipShape::Hard, Antialiasing::Oversample4x, String::new())
    });
    table.row("asymmetric clipper, 2x", || {
        row(ClipShape::Asymmetric, Antialiasing::Oversample2x, String::new())
    });
    table.row("bit crusher, 8 bits", || {
        let mut noise = testing::process(&mut BitCrusher::new(RATE, 8.0), &tone);
        block::add_scaled(&mut noise, &tone, -1.0);
        let snr_db = units::gain_to_db(testing::rms(&tone) / testing::rms(&noise));
        Row::new(work::effect(BitCrusher::new(RATE, 8.0))).quality(format!("SNR {snr_db:.1} dB"))
    });
}

fn delays(table: &Table) {
    table.row("delay line, read and push", || {
        let (mut line, frames) = (DelayLine::new(RATE, 0.02), black_box(109.09));
        Row::new(work::changing(move |block| {
            for x in block {
                *x += 0.5 * line.read(frames);
                line.push(*x);
            }
        }))
    });
    table.row("delay, time per sample", || {
        // A time that grows by a tenth of a frame in each lowers 1 kHz to 900 Hz.
        let mut ours = testing::sine(RATE, 1000.0, 0.5, 0.18);
        let sweep: Vec<f32> = (0..ours.len()).map(|i| 0.001 + 0.1 * i as f32 / RATE.hz()).collect();
        let (mut delay, mut tap) = (Delay::new(RATE, 0.02), peer::tap(0.001, 0.02));
        tap.set_sample_rate(RATE.hz().into());
        let theirs = ours.iter().zip(&sweep).map(|(&x, &s)| tap.tick(&[x, s].into())[0]).collect();
        delay.process_modulated(&mut ours, &sweep);
        let [ours, theirs] =
            [ours, theirs].map(|out| Spectrum::new(RATE, &out).worst_alias_db(&[900.0], 20_000.0));
        let time_s = std::array::from_fn(|i| sweep[i]);
        Row::new(work::changing(move |block| delay.process_modulated(block, &time_s)))
            .against("`tap`", work::fundsp(tap, &[work::input(), time_s]))
            .faust("(_, *(48000)) : ro.cross(2) : de.fdelay3(1024)", &[work::input(), time_s])
            .quality(format!("worst spur in a sweep {ours:.0} dB ({theirs:.0})"))
    });
    table.row("echo", || {
        let side = || peer::feedback(peer::delay(0.375) >> (peer::lowpole_hz(4000.0) * 0.4));
        let [left, _] = run(Echo::new(RATE, 0.375).with_mix(1.0), &testing::impulse(20_000));
        let first = left.iter().position(|&x| x != 0.0).unwrap_or(0);
        Row::new(work::stereo_effect(Echo::new(RATE, 0.375)))
            .against("two `feedback` loops", work::fundsp(side() | side(), &[work::input(); 2]))
            .quality(format!("0.375 s is {first} frames"))
    });
    table.row("echo, idle", || idle(Echo::new(RATE, 0.375)));
}

fn reverb(table: &Table) {
    const DECAY_S: f32 = 2.0;
    table.row("reverb", || {
        let click = testing::impulse(RATE.frames(2.0 * DECAY_S) as usize);
        let [ours, _] = run(Reverb::new(RATE, DECAY_S).with_damping(0.0).with_mix(1.0), &click);
        let theirs = |decay_s| run_peer(peer::reverb_stereo(10.0, decay_s, 0.0), &click);
        let stretch = |response: &[f32]| testing::decay_time_s(RATE, response) as f32 / DECAY_S;
        let stretches = [stretch(&ours), stretch(&theirs(DECAY_S))];
        // A longer tail rings more, so the peer's is first made as long as ours.
        let responses = [ours, theirs(DECAY_S / stretches[1])];
        let [ours, theirs] = [0, 1].map(|i| {
            [
                100.0 * f64::from(stretches[i] - 1.0),
                testing::echo_density(RATE, &responses[i], 0.1),
                testing::spectral_peakiness(RATE, &responses[i], 200.0..4_000.0),
            ]
        });
        let peer = work::fundsp(peer::reverb_stereo(10.0, DECAY_S, 0.5), &[work::input(); 2]);
        Row::new(work::stereo_effect(Reverb::new(RATE, DECAY_S)))
            .against("`reverb_stereo`", peer)
            .faust("re.zita_rev1_stereo(20, 200, 6000, 2, 2, 48000)", &[work::input(); 2])
            .quality(format!(
                "decay time {:+.1}% ({:+.1}); echo density at 0.1 s {:.2} ({:.2}) and peakiness \
                 {:.2} ({:.2}), where noise has 1",
                ours[0], theirs[0], ours[1], theirs[1], ours[2], theirs[2]
            ))
    });
    table.row("reverb, decay set before each block", || {
        let (mut reverb, mut blocks) = (Reverb::new(RATE, DECAY_S), (0..1_000_u16).cycle());
        let ours = work::changing_stereo(move |left, right| {
            reverb.set_decay_s(DECAY_S + 0.001 * f32::from(blocks.next().unwrap_or(0)));
            reverb.process(left, right);
        });
        Row::new(ours.batched(256))
            .against("ours at rest", work::stereo_effect(Reverb::new(RATE, DECAY_S)).batched(256))
    });
    table.row("reverb, idle", || idle(Reverb::new(RATE, DECAY_S)));
}

fn true_peak_db(samples: &[f32]) -> f32 {
    let mut meter = ebur128::EbuR128::new(1, RATE.get(), ebur128::Mode::TRUE_PEAK).unwrap();
    meter.add_frames_f32(samples).unwrap();
    units::gain_to_db(meter.true_peak(0).unwrap() as f32)
}

fn dynamics(table: &Table) {
    // The peer's ceiling is fixed at 0 dB, so its input is scaled where our ceiling is moved.
    let limiter = || Limiter::new(RATE, 0.0);
    let peer = || peer::limiter_stereo(limiter().latency_frames() as f32 / RATE.hz(), 0.08);
    let row = |ceiling_db: f32| {
        let input = work::input().map(|x| x * units::db_to_gain(-ceiling_db));
        Row::new(work::stereo_effect(Limiter::new(RATE, ceiling_db)))
            .against("`limiter_stereo`", work::fundsp(peer(), &[input; 2]))
    };
    table.row("limiter, limiting", || {
        let mut rng = Seed(1).rng();
        let loud: Vec<f32> = (0..RATE.frames(5.0)).map(|_| 10.0 * rng.normal()).collect();
        let ours = true_peak_db(&run(limiter(), &loud)[0]);
        let theirs = true_peak_db(&run_peer(peer(), &loud));
        row(-20.0).quality(format!("true peak {ours:+.2} dB over the ceiling ({theirs:+.2})"))
    });
    table.row("limiter, 6 dB under", || row(0.0));
    table.row("limiter, 12 dB under", || row(6.0));
    table.row("compressor", || {
        let out = testing::process(&mut Compressor::new(RATE, -20.0, 4.0), &[1.0; 9600]);
        let error_db = (units::gain_to_db(out[9599]) + 15.0).abs();
        Row::new(work::effect(Compressor::new(RATE, -20.0, 4.0)))
            .quality(format!("{error_db:.4} dB off its curve"))
    });
    table.row("compressor, stereo", || {
        Row::new(work::stereo_effect(Compressor::stereo(RATE, -20.0, 4.0)))
    });
}

fn stereo(table: &Table) {
    table.row("pan", || Row::new(work::stereo_effect(Pan::new(RATE, 0.3))));
    table.row("width", || Row::new(work::stereo_effect(Width::new(RATE, 1.5))));
    table.row("Haas delay", || Row::new(work::stereo_effect(Haas::new(RATE, 0.012))));
}
