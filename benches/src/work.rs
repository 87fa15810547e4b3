//! Wraps our processors and fundsp's nodes as [`Work`] on blocks of 64 frames.

use crate::Work;
use dsp_core::prelude::*;
use fundsp::{audiounit::AudioUnit, buffer::BufferVec};
use std::hint::black_box;

/// The block length, which is also the longest that fundsp takes.
pub const BLOCK: usize = 64;

/// A block on a cache line, as fundsp's buffers are aligned too.
#[repr(align(64))]
struct Aligned([f32; BLOCK]);

impl Aligned {
    fn opaque(&mut self) -> &mut [f32] {
        black_box(&mut self.0)
    }
}

/// The noise that effects are fed.
pub fn input() -> [f32; BLOCK] {
    let mut rng = Seed(0).rng();
    std::array::from_fn(|_| rng.uniform(-0.5..=0.5))
}

/// Times `render` filling a block.
pub fn filling<'a>(mut render: impl FnMut(&mut [f32]) + 'a) -> Work<'a> {
    let mut block = Aligned([0.0; BLOCK]);
    Work::new(BLOCK, move || render(block.opaque()))
}

/// Times `process` on a block of noise, the copying of which is included.
pub fn changing<'a>(mut process: impl FnMut(&mut [f32]) + 'a) -> Work<'a> {
    let input = input();
    filling(move |block| {
        block[..BLOCK].copy_from_slice(&input);
        process(block);
    })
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
    let mut right = Aligned([0.0; BLOCK]);
    filling(move |left| source.render(left, right.opaque()))
}

/// Times a stereo effect.
pub fn stereo_effect<'a>(mut effect: impl StereoEffect + 'a) -> Work<'a> {
    let (mut input, mut right) = (input(), Aligned([0.0; BLOCK]));
    input.reverse();
    changing(move |left| {
        let right = right.opaque();
        right[..BLOCK].copy_from_slice(&input);
        effect.process(left, right);
    })
}

/// Times a fundsp unit at 48 kHz through its block path, with a block for each of its inputs.
pub fn fundsp<'a>(mut unit: impl AudioUnit + 'a, inputs: &[[f32; BLOCK]]) -> Work<'a> {
    assert_eq!(inputs.len(), unit.inputs());
    unit.set_sample_rate(48_000.0);
    unit.allocate();
    let (mut input, mut output) = (BufferVec::new(unit.inputs()), BufferVec::new(unit.outputs()));
    for (channel, samples) in inputs.iter().enumerate() {
        input.channel_f32_mut(channel).copy_from_slice(samples);
    }
    Work::new(BLOCK, move || {
        unit.process(BLOCK, black_box(&input.buffer_ref()), black_box(&mut output.buffer_mut()));
    })
}

/// The first `seconds` of a fundsp source at 48 kHz, through its block path.
pub fn fundsp_output(mut unit: impl AudioUnit, seconds: f64) -> Vec<f32> {
    fundsp::wave::Wave::render(48_000.0, seconds, &mut unit).channel(0).clone()
}
