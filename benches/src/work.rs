//! Wraps our processors and fundsp's nodes as [`Work`] on 64 frames, in blocks of any length that divides that.

use crate::Work;
use dsp_core::prelude::*;
use fundsp::prelude32::{An, AudioNode, AudioUnit, BufferVec, U1};
use std::hint::black_box;

/// The block length, which is also the longest that fundsp takes.
pub const BLOCK: usize = 64;

/// A block on a cache line, as fundsp's buffers are aligned too.
#[repr(align(64))]
struct Aligned([f32; BLOCK]);

/// The noise that effects are fed.
pub fn input() -> [f32; BLOCK] {
    let mut rng = Seed(0).rng();
    std::array::from_fn(|_| rng.uniform(-0.5..=0.5))
}

/// Times `render` filling blocks.
pub fn filling<'a>(mut render: impl FnMut(&mut [f32]) + 'a) -> Work<'a> {
    pieces(None, move |_, left, _| render(left))
}

/// Times `process` on blocks of noise, the copying of which is included.
pub fn changing<'a>(mut process: impl FnMut(&mut [f32]) + 'a) -> Work<'a> {
    pieces(Some(1), move |_, left, _| process(left))
}

/// As [`changing`], on two channels.
pub fn changing_stereo<'a>(mut process: impl FnMut(&mut [f32], &mut [f32]) + 'a) -> Work<'a> {
    pieces(Some(2), move |_, left, right| process(left, right))
}

/// Fills so many channels with noise, and calls `work` with the start and both sides of each block.
fn pieces<'a>(
    noisy: Option<usize>,
    mut work: impl FnMut(usize, &mut [f32], &mut [f32]) + 'a,
) -> Work<'a> {
    let (mut sides, mut noise) = ([const { Aligned([0.0; BLOCK]) }; 2], [input(); 2]);
    noise[1].reverse();
    Work::in_blocks(BLOCK, move |frames| {
        sides
            .iter_mut()
            .zip(noise)
            .take(noisy.unwrap_or(0))
            .for_each(|(side, noise)| side.0 = noise);
        let ([left, right], mut start) = (&mut sides, 0);
        while start < BLOCK {
            call(&mut work, start, &mut left.0[start..][..frames], &mut right.0[start..][..frames]);
            start += frames;
        }
        black_box(left).0[BLOCK - 1]
    })
}

/// A host's call, after which nothing stays in registers.
#[inline(never)]
fn call(
    work: &mut impl FnMut(usize, &mut [f32], &mut [f32]),
    start: usize,
    left: &mut [f32],
    right: &mut [f32],
) {
    work(start, left, right);
}

/// Times a mono source.
pub fn source<'a>(mut source: impl Source + 'a) -> Work<'a> {
    filling(move |block| source.render(block))
}

/// Times a mono effect.
pub fn effect<'a>(mut effect: impl Effect + 'a) -> Work<'a> {
    changing(move |block| effect.process(block))
}

/// Times a stereo source.
pub fn stereo_source<'a>(mut source: impl StereoSource + 'a) -> Work<'a> {
    pieces(None, move |_, left, right| source.render(left, right))
}

/// Times a stereo effect.
pub fn stereo_effect<'a>(mut effect: impl StereoEffect + 'a) -> Work<'a> {
    changing_stereo(move |left, right| effect.process(left, right))
}

/// Times a fundsp unit at 48 kHz, with a block for each of its inputs, by the better of its
/// `process` and its inlined `tick`.
pub fn fundsp<'a, const N: usize>(
    unit: impl AudioUnit + Clone + 'a,
    inputs: &[[f32; BLOCK]; N],
) -> Work<'a> {
    fundsp_built(|| unit.clone(), inputs)
}

/// As [`fundsp`], for a unit whose clones would share their state.
pub fn fundsp_built<'a, const N: usize, U: AudioUnit + 'a>(
    build: impl Fn() -> U,
    inputs: &[[f32; BLOCK]; N],
) -> Work<'a> {
    let (ticked, mut unit) = (fundsp_ticks(build(), inputs), build());
    unit.set_sample_rate(48_000.0);
    unit.allocate();
    let (mut input, mut output) = (BufferVec::new(N), BufferVec::new(unit.outputs()));
    for (channel, samples) in inputs.iter().enumerate() {
        input.channel_f32_mut(channel).copy_from_slice(samples);
    }
    ticked.or(Work::in_blocks(BLOCK, move |frames| {
        for _ in 0..BLOCK / frames {
            unit.process(
                frames,
                black_box(&input.buffer_ref()),
                black_box(&mut output.buffer_mut()),
            );
        }
        output.at_f32(0, frames - 1)
    }))
}

/// As [`fundsp`], by its `tick` alone.
pub fn fundsp_ticks<'a, const N: usize>(
    mut unit: impl AudioUnit + 'a,
    inputs: &[[f32; BLOCK]; N],
) -> Work<'a> {
    assert_eq!(N, unit.inputs());
    unit.set_sample_rate(48_000.0);
    unit.allocate();
    let inputs: [[f32; N]; BLOCK] = std::array::from_fn(|frame| inputs.map(|input| input[frame]));
    pieces(None, move |start, left, right| {
        for ((left, right), input) in left.iter_mut().zip(right).zip(&inputs[start..]) {
            let (mut out, outputs) = ([0.0; 2], unit.outputs());
            unit.tick(input, &mut out[..outputs]);
            *left = out[0];
            if outputs > 1 {
                *right = out[1];
            }
        }
    })
}

/// fundsp's `adsr_live` with a sustain of 0.7. It starts only once it has seen its gate low.
pub fn adsr(decay_s: f32) -> An<impl AudioNode<Inputs = U1, Outputs = U1>> {
    let mut adsr = fundsp::prelude32::adsr_live(0.005, decay_s, 0.7, 0.2);
    (0..480).for_each(|_| _ = adsr.filter_mono(0.0));
    adsr
}

/// The first `seconds` of a fundsp source at 48 kHz, through its block path.
pub fn fundsp_output(mut unit: impl AudioUnit, seconds: f64) -> Vec<f32> {
    fundsp::wave::Wave::render(48_000.0, seconds, &mut unit).channel(0).clone()
}
