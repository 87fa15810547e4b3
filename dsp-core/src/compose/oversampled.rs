//! Runs any effect at a multiple of the rate, between linear-phase polyphase filters.

use super::channels::{self, Channels, process_mono, process_stereo};
use super::{ComposeError, FrameDelay};
use crate::block::{self, CHUNK};
use crate::polyphase::{self, Buffer, HISTORY, LANES, MAX_FACTOR, TAPS, add_filtered};
use crate::{forward_params, param::Parameters, prelude::*};

/// An effect that runs at two or four times the rate, so that the harmonics it makes have room
/// above the audio band and are filtered out before they fold back.
///
/// It is flat to 0.42 of the rate, and adds 31 frames of latency to the effect's.
///
/// ```
/// use dsp_core::{compose::Oversampled, filter::Ladder, prelude::*};
///
/// let rate = SampleRate::new(48_000)?;
/// let mut ladder = Oversampled::new(rate, 4, |fast| Ladder::new(fast, 8000.0).with_drive(16.0))?;
/// ladder.effect.set_resonance(0.7);
/// ladder.process(&mut [0.5; 64]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Oversampled<E> {
    /// The effect, at the higher rate.
    pub effect: E,
    rate: SampleRate,
    factor: usize,
    up: [[f32; TAPS]; MAX_FACTOR - 1],
    down: [[f32; TAPS]; MAX_FACTOR],
    paths: [Path; 2],
}

forward_params!(impl[E: Parameters] Oversampled<E>, self => self.effect);

/// What one channel's filters remember.
#[derive(Clone, Debug)]
struct Path {
    input: Buffer,
    /// Rounds the effect's latency up to whole frames of the rate outside.
    padding: FrameDelay<MAX_FACTOR>,
    phases: [Buffer; MAX_FACTOR],
}

impl<E: Processor> Oversampled<E> {
    /// Calls `build` with `factor` times `rate`. Where that would pass [`SampleRate::MAX`] the
    /// factor is halved until it does not, so the same call works at any rate.
    ///
    /// # Errors
    /// For a factor other than 1, 2 or 4, or if `build` does not use the rate that it is given.
    pub fn new(
        rate: SampleRate,
        mut factor: usize,
        build: impl FnOnce(SampleRate) -> E,
    ) -> Result<Self, ComposeError> {
        if !matches!(factor, 1 | 2 | MAX_FACTOR) {
            return Err(ComposeError::UnsupportedFactor(factor));
        }
        while rate.get() * factor as u32 > SampleRate::MAX.get() {
            factor /= 2;
        }
        let fast = SampleRate::new(rate.get() * factor as u32)?;
        let effect = build(fast);
        ComposeError::check_rates(fast, effect.sample_rate())?;

        let latency = effect.latency_frames();
        let padding = FrameDelay::try_new(fast, latency.next_multiple_of(factor) - latency)?;
        let silence = [0.0; HISTORY + CHUNK];
        let path = Path { input: silence, padding, phases: [silence; MAX_FACTOR] };
        let (up, down) = (polyphase::up(factor), polyphase::down(factor, 0.0, |_| 1.0));
        Ok(Self { effect, rate, factor, up, down, paths: [path.clone(), path] })
    }

    /// The multiple of the rate at which the effect runs. At 1 nothing is filtered or delayed.
    pub fn factor(&self) -> usize {
        self.factor
    }

    fn run<const C: usize>(&mut self, block: Channels<C>, process: impl Fn(&mut E, Channels<C>)) {
        match self.factor {
            1 => process(&mut self.effect, block),
            2 => self.run_at::<C, 2>(block, process),
            _ => self.run_at::<C, MAX_FACTOR>(block, process),
        }
    }

    fn run_at<const C: usize, const FACTOR: usize>(
        &mut self,
        block: Channels<C>,
        process: impl Fn(&mut E, Channels<C>),
    ) {
        let mut fast = [[[0.0; FACTOR]; CHUNK]; C];
        channels::for_each_piece(block, CHUNK, |piece| {
            let frames = piece[0].len();
            for ((path, slow), fast) in self.paths.iter_mut().zip(&piece).zip(&mut fast) {
                path.upsample(&self.up, slow, &mut fast[..frames]);
            }
            process(&mut self.effect, fast.each_mut().map(|x| x[..frames].as_flattened_mut()));
            for ((path, slow), fast) in self.paths.iter_mut().zip(piece).zip(&mut fast) {
                path.downsample(&self.down, &mut fast[..frames], slow);
            }
        });
    }
}

impl Path {
    fn upsample<const FACTOR: usize>(
        &mut self,
        filters: &[[f32; TAPS]],
        slow: &[f32],
        fast: &mut [[f32; FACTOR]],
    ) {
        let frames = slow.len();
        self.input[HISTORY..][..frames].copy_from_slice(slow);
        block::sanitize(&mut self.input[HISTORY..][..frames]);
        let mut phases = [[0.0; CHUNK]; FACTOR];
        phases[0].copy_from_slice(&self.input[TAPS / 2 - 1..][..CHUNK]);
        for (phase, taps) in phases[1..].iter_mut().zip(filters) {
            add_filtered(taps, &self.input, &mut phase[..frames.next_multiple_of(LANES)]);
        }
        for (i, frame) in fast.iter_mut().enumerate().take(CHUNK) {
            *frame = core::array::from_fn(|phase| phases[phase][i]);
        }
        self.input.copy_within(frames..frames + HISTORY, 0);
    }

    fn downsample<const FACTOR: usize>(
        &mut self,
        filters: &[[f32; TAPS]],
        fast: &mut [[f32; FACTOR]],
        slow: &mut [f32],
    ) {
        let frames = slow.len();
        block::sanitize(fast.as_flattened_mut());
        self.padding.process(fast.as_flattened_mut());
        let mut out = [0.0; CHUNK];
        for (phase, (buffer, taps)) in self.phases[..FACTOR].iter_mut().zip(filters).enumerate() {
            buffer[HISTORY..].iter_mut().zip(&*fast).for_each(|(x, frame)| *x = frame[phase]);
            add_filtered(taps, buffer, &mut out[..frames.next_multiple_of(LANES)]);
            buffer.copy_within(frames..frames + HISTORY, 0);
        }
        slow.copy_from_slice(&out[..frames]);
    }

    fn reset(&mut self) {
        self.input.fill(0.0);
        self.padding.reset();
        self.phases.as_flattened_mut().fill(0.0);
    }

    fn is_idle(&self) -> bool {
        let mut buffers = self.phases.iter().chain([&self.input]);
        self.padding.is_idle() && buffers.all(|buffer| block::peak(&buffer[..HISTORY]) == 0.0)
    }
}

impl<E: Processor> Processor for Oversampled<E> {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.effect.reset();
        self.paths.iter_mut().for_each(Path::reset);
    }

    fn is_idle(&self) -> bool {
        self.effect.is_idle() && self.paths.iter().all(Path::is_idle)
    }

    fn latency_frames(&self) -> usize {
        let filters = if self.factor == 1 { 0 } else { polyphase::LATENCY_FRAMES };
        filters + self.effect.latency_frames().div_ceil(self.factor)
    }
}

impl<E: Effect> Effect for Oversampled<E> {
    fn process(&mut self, block: &mut [f32]) {
        self.run([block], process_mono);
    }
}

impl<E: StereoEffect> StereoEffect for Oversampled<E> {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.run([left, right], process_stereo);
    }
}
