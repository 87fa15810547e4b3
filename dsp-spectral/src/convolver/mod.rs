//! Convolution without latency.

mod response;
mod stage;
#[cfg(test)]
mod tests;

pub use response::ImpulseResponse;

use alloc::boxed::Box;
use dsp_core::block::{self, CHUNK};
use dsp_core::{Smoother, params, prelude::*, units};

const SWAP_S: f32 = 0.1;

/// Plays a sound through a recorded room or cabinet: mono, stereo or true stereo.
///
/// It has no latency at any block length, and its work is spread evenly over chunks of 64 frames.
///
/// ```
/// use dsp_core::{clip::Clip, prelude::*};
/// use dsp_spectral::{Convolver, ImpulseResponse};
///
/// let echo = Clip::new(48_000, vec![1.0, 0.0, 0.5], None)?;
/// let mut convolver = Convolver::new(ImpulseResponse::new(SampleRate::new(48_000)?, &echo)?);
/// let (mut left, mut right) = ([1.0, 0.0, 0.0], [0.0; 3]);
/// convolver.process(&mut left, &mut right);
/// assert_eq!(left, [1.0, 0.0, 0.5]);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Convolver {
    params: ConvolverParams,
    response: Box<ImpulseResponse>,
    /// The one before, and its gain while it fades out.
    old: Option<Box<ImpulseResponse>>,
    old_gain: Smoother,
    /// The gains of the input, of what goes into the response, and of what comes out.
    dry: Smoother,
    feed: Smoother,
    wet: Smoother,
}

params! {
    impl Convolver, self.params: ConvolverParams;

    /// From the input alone to its convolution alone.
    mix in 0.0..=1.0 = 1.0 => self.blend();
    /// The gain of the convolution.
    gain_db in -60.0..=24.0 = 0.0 => self.blend();
    /// Whether the response is scaled so that noise keeps its power.
    normalize: bool = false => self.blend();
}

impl Convolver {
    /// Fully wet, at the response's own level.
    pub fn new(response: ImpulseResponse) -> Self {
        let gain = Smoother::new(response.rate, 0.0, 0.0..=1e8);
        let (fade, params) = (gain.with_time_s(SWAP_S), ConvolverParams::default());
        let mut convolver = Self {
            params,
            response: response.into(),
            old: None,
            old_gain: fade,
            dry: gain,
            feed: fade,
            wet: gain,
        };
        convolver.feed.jump(1.0);
        convolver.with_defaults()
    }

    /// Fades to another response over 100 ms, without allocating or freeing. Returns the one that
    /// an earlier swap left, for you to drop on another thread or to use again.
    ///
    /// # Errors
    /// Gives `response` back while the last fade goes on, or if it is for another rate.
    pub fn swap(
        &mut self,
        mut response: Box<ImpulseResponse>,
    ) -> Result<Option<Box<ImpulseResponse>>, Box<ImpulseResponse>> {
        if self.feed.is_gliding() || response.rate != self.sample_rate() {
            return Err(response);
        }
        if !response.is_silent() {
            response.clear();
        }
        let spent = self.old.replace(core::mem::replace(&mut self.response, response));
        self.old_gain.jump(self.wet.value());
        self.old_gain.set(0.0);
        self.feed.jump(0.0);
        self.feed.set(1.0);
        self.blend();
        self.wet.reset();
        Ok(spent)
    }

    fn blend(&mut self) {
        let ConvolverParams { mix, gain_db, normalize } = self.params;
        self.dry.set(1.0 - mix);
        self.wet.set(
            mix * units::db_to_gain(gain_db)
                * if normalize { self.response.normal_gain } else { 1.0 },
        );
    }
}

impl Processor for Convolver {
    fn sample_rate(&self) -> SampleRate {
        self.response.rate
    }

    fn reset(&mut self) {
        self.response.clear();
        [&mut self.old_gain, &mut self.dry, &mut self.feed, &mut self.wet]
            .into_iter()
            .for_each(Smoother::reset);
    }

    fn is_idle(&self) -> bool {
        self.response.is_silent() && !self.old_gain.is_gliding()
    }
}

fn multiply(gain: &mut Smoother, left: &mut [f32], right: &mut [f32]) {
    gain.clone().multiply(left);
    gain.multiply(right);
}

impl StereoEffect for Convolver {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in block::stereo_chunks(left, right) {
            let (mut input, frames) = ([[0.0; CHUNK]; 2], left.len());
            for (input, side) in input.iter_mut().zip([&mut *left, &mut *right]) {
                block::sanitize(side);
                input[..frames].copy_from_slice(side);
            }
            multiply(&mut self.dry, left, right);
            let old = self
                .old
                .as_mut()
                .filter(|_| self.old_gain.is_gliding())
                .map(|old| (old, None, &mut self.old_gain));
            for (response, feed, gain) in
                [(&mut self.response, Some(&mut self.feed), &mut self.wet)].into_iter().chain(old)
            {
                let mut wet = input;
                let [wet_left, wet_right] = wet.each_mut().map(|side| &mut side[..frames]);
                feed.into_iter().for_each(|feed| multiply(feed, wet_left, wet_right));
                response.process(wet_left, wet_right);
                multiply(gain, wet_left, wet_right);
                block::add(left, wet_left);
                block::add(right, wet_right);
            }
            block::sanitize(left);
            block::sanitize(right);
        }
    }
}
