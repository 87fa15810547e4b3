//! Recordings, the FFT, convolution, time stretch and pitch shift.

use dsp_core::clip::{Clip, ClipGrain, ClipGrains};
use dsp_core::{
    oscillator::Noise,
    prelude::*,
    testing::{self, RATE},
};
use dspkit::spectral::{Convolver, ImpulseResponse, PitchShift, RealFft, StftEffect, TimeStretch};
use dspkit::spectral::{Wavetable, WavetableOscillator};
use dspkit_benches::work::{self, BLOCK};
use dspkit_benches::{Row, Table, Work, race};
use fft_convolver::{FFTConvolver, TwoStageFFTConvolver};
use fundsp::prelude32 as peer;
use rubato::audioadapter_buffers::direct::SequentialSliceOfVecs;
use rubato::{Adjustable, Async, FixedAsync, Resampler, SincInterpolationParameters};
use std::{hint::black_box, time::Instant};

/// A batch holds this many blocks, so that it takes in every kind of block that a contender has.
const CYCLE: usize = 256;

fn noise(seed: u64, seconds: f64) -> Vec<f32> {
    testing::render(&mut Noise::white(RATE, Seed(seed)), seconds)
}

fn clip() -> Clip {
    Clip::new(48_000, noise(1, 2.0), Some(noise(2, 2.0))).unwrap()
}

pub(crate) fn rows(table: &Table) {
    recordings(table);
    convolution(table);
    vocoder(table);
    table.row("FFT of 4096", || {
        let (mut fft, input, [mut re, mut im]) =
            (RealFft::new(4_096).unwrap(), noise(1, 0.1), [[0.0; 2_049]; 2]);
        let theirs = realfft::RealFftPlanner::<f32>::new().plan_fft_forward(4_096);
        let (mut frame, mut bins, mut scratch) =
            (theirs.make_input_vec(), theirs.make_output_vec(), theirs.make_scratch_vec());
        let noise = input.clone();
        let peer = Work::new(4_096, move || {
            // It destroys its input, which ours does not.
            frame.copy_from_slice(&noise[..4_096]);
            theirs.process_with_scratch(black_box(&mut frame), &mut bins, &mut scratch).unwrap();
            bins[1].re
        });
        let ours = Work::new(4_096, move || {
            fft.forward(black_box(&input[..4_096]), &mut re, &mut im);
            re[1]
        });
        Row::new(ours).against("`realfft`", peer)
    });
    table.row("STFT effect of 1024", || {
        let theirs = peer::resynth::<peer::U1, peer::U1, _>(1_024, |fft| {
            (0..fft.bins()).for_each(|i| fft.set(0, i, fft.at(0, i)))
        });
        Row::new(work::effect(StftEffect::new(RATE, 1_024, |_| ()).unwrap()).batched(CYCLE))
            .against("`resynth`", work::fundsp(theirs, &[work::input()]).batched(CYCLE))
    });
    table.row("wavetable", || {
        let table = Wavetable::new(&[noise(1, 0.01)]).unwrap();
        Row::new(work::source(WavetableOscillator::new(RATE, &table, 220.0)))
            .against("`saw_hz`", work::fundsp(peer::saw_hz(220.0), &[]))
    });
}

fn recordings(table: &Table) {
    table.row("clip, at its own speed", || {
        Row::new(work::stereo_source(clip().player(RATE).looping()))
    });
    for (name, middle) in
        [("clip, speed moving around 1", 1.0), ("clip, speed moving around 0.7", 0.7)]
    {
        let speed = move |block: usize| middle + 0.1 * (block as f32 / 20.0).sin();
        table.row(name, || {
            let (mut player, mut right, mut block) =
                (clip().player(RATE).looping(), [0.0; BLOCK], 0);
            let ours = work::filling(move |left| {
                block += 1;
                player.set_speed(speed(block));
                player.render(left, black_box(&mut right));
            });
            let sinc = SincInterpolationParameters::default();
            let mut theirs =
                Async::<f32>::new_sinc(1.0, 2.0, &sinc, BLOCK, 2, FixedAsync::Output).unwrap();
            let (input, mut output) = (vec![noise(1, 0.1); 2], vec![vec![0.0; BLOCK]; 2]);
            let peer = Work::new(BLOCK, move || {
                block += 1;
                theirs.set_resample_ratio(1.0 / f64::from(speed(block)), true).unwrap();
                let from = SequentialSliceOfVecs::new(&input, 2, 4_800).unwrap();
                let mut to =
                    SequentialSliceOfVecs::new_mut(black_box(&mut output), 2, BLOCK).unwrap();
                theirs.process_into_buffer(&from, &mut to, None).unwrap();
                output[0][0]
            });
            Row::new(ours.batched(CYCLE).whole_blocks())
                .against("rubato's default sinc", peer.batched(CYCLE))
        });
    }
    table.row("clip, one grain", || {
        let (mut grains, mut grain) = (ClipGrains::new(RATE, &clip(), 1), ClipGrain::new(0.5, 0.1));
        grain.speed = 0.8;
        Row::new(work::filling(move |left| {
            grains.play(grain);
            grains.render(left, black_box(&mut [0.0; BLOCK]));
        }))
    });
}

type Mono = Box<dyn FnMut(&mut [f32])>;
type Stereo = Box<dyn FnMut(&mut [f32], &mut [f32])>;

fn timed(process: Stereo) -> Work<'static> {
    work::changing_stereo(process).batched(CYCLE)
}

/// The microseconds of the slowest block of a cycle. Each block's best of many cycles counts.
fn worst_block_us(mut process: Stereo) -> f64 {
    let mut best = [f64::INFINITY; CYCLE];
    for block in 0..40 * CYCLE {
        let (mut sides, start) = ([work::input(); 2], Instant::now());
        let [left, right] = black_box(&mut sides);
        process(left, right);
        best[block % CYCLE] = best[block % CYCLE].min(1e6 * start.elapsed().as_secs_f64());
    }
    best.into_iter().fold(0.0, f64::max)
}

/// `fft-convolver` on both sides, with partitions of `head`, and of `tail` after those.
fn peer_convolver(head: usize, tail: Option<usize>) -> Stereo {
    let side = |taps: &[f32]| -> Mono {
        let (mut uniform, mut staged) = (FFTConvolver::default(), TwoStageFFTConvolver::default());
        match tail {
            Some(tail) => staged.init(head, tail, taps).unwrap(),
            None => uniform.init(head, taps).unwrap(),
        }
        Box::new(move |block| {
            let input = &mut [0.0; BLOCK][..block.len()];
            input.copy_from_slice(block);
            match tail {
                Some(_) => staged.process(input, block).unwrap(),
                None => uniform.process(input, block).unwrap(),
            }
        })
    };
    let [mut left_side, mut right_side] = clip().channels().map(side);
    Box::new(move |left, right| {
        left_side(left);
        right_side(right);
    })
}

fn convolution(table: &Table) {
    table.row("convolver, 2 s of stereo", || {
        let ours = || -> Stereo {
            let mut convolver = Convolver::new(ImpulseResponse::new(RATE, &clip()).unwrap());
            Box::new(move |left, right| convolver.process(left, right))
        };
        let staged = [64, 128, 256]
            .into_iter()
            .flat_map(|head| [1_024, 2_048, 4_096, 8_192].map(|tail| (head, Some(tail))));
        let settings = staged.chain([256, 512, 1_024, 2_048].map(|size| (size, None)));
        let costs = settings.map(|(head, tail)| {
            (race(&mut [timed(peer_convolver(head, tail))], BLOCK)[0], head, tail)
        });
        let (_, head, tail) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        let worst = [ours(), peer_convolver(head, tail)].map(worst_block_us);
        Row::new(timed(ours()))
            .against("`fft-convolver` at its best", timed(peer_convolver(head, tail)))
            .quality(format!(
                "worst block {:.0} µs ({:.0}, in partitions of {head} and {tail:?})",
                worst[0], worst[1]
            ))
    });
}

fn vocoder(table: &Table) {
    let reverb =
        || work::fundsp(peer::reverb_stereo(10.0, 2.0, 0.5), &[work::input(); 2]).batched(CYCLE);
    for (name, semitones) in
        [("pitch shift, 5 up", 5.0), ("pitch shift, 5 down", -5.0), ("pitch shift, 12 up", 12.0)]
    {
        let ours = || -> Stereo {
            let mut shift = PitchShift::new(RATE, semitones);
            Box::new(move |left, right| shift.process(left, right))
        };
        table.row(name, || {
            let quality = if semitones == 12.0 {
                format!("worst block {:.0} µs", worst_block_us(ours()))
            } else {
                String::new()
            };
            Row::new(timed(ours())).against("`reverb_stereo`", reverb()).quality(quality)
        });
    }
    table.row("time stretch", || {
        Row::new(
            work::stereo_source(TimeStretch::new(clip().player(RATE).looping(), 1.5))
                .batched(CYCLE),
        )
        .against("`reverb_stereo`", reverb())
    });
}
