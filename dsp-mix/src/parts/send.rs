//! A share of a signal, added to another bus.

use super::buffer::StereoBuffer;
use dsp_core::block::{self, CHUNK};
use dsp_core::{SampleRate, Smoother};

/// How much of a strip goes to another bus. It glides over 10 ms, and costs nothing at 0.
#[derive(Clone, Copy, Debug)]
pub struct SendLevel(Smoother);

impl SendLevel {
    /// A linear `level`, clamped to 0..=1.
    pub fn new(rate: SampleRate, level: f32) -> Self {
        Self(Smoother::new(rate, level, 0.0..=1.0))
    }

    /// Sets the linear level, clamped to 0..=1.
    pub fn set_level(&mut self, level: f32) {
        self.0.set(level);
    }

    /// The level that it has, or is gliding to.
    pub fn level(&self) -> f32 {
        self.0.target()
    }

    /// Ends any glide.
    pub fn reset(&mut self) {
        self.0.reset();
    }

    /// Lets `frames` of silence go by.
    #[inline(always)]
    pub fn skip(&mut self, frames: usize) {
        self.0.skip(frames);
    }

    /// Adds its share of the next frames to the start of `bus`.
    #[inline(always)]
    pub fn add_to<const N: usize>(
        &mut self,
        bus: &mut StereoBuffer<N>,
        left: &[f32],
        right: &[f32],
    ) {
        let frames = left.len().min(right.len());
        for (bus, side) in bus.0.iter_mut().zip([&left[..frames], &right[..frames]]) {
            if self.0.is_gliding() {
                let mut level = self.0;
                for (bus, side) in bus.chunks_mut(CHUNK).zip(side.chunks(CHUNK)) {
                    let sent = &mut [0.0; CHUNK][..side.len()];
                    level.fill(sent);
                    block::multiply(sent, side);
                    block::add(bus, sent);
                }
            } else if self.0.target() > 0.0 {
                block::add_scaled(bus, side, self.0.target());
            }
        }
        self.0.skip(frames);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::RATE;

    #[test]
    fn it_adds_a_share_that_ramps_to_its_level() {
        let (mut send, mut bus) = (SendLevel::new(RATE, 0.0), StereoBuffer([[1.0; 600]; 2]));
        send.set_level(0.5);
        send.add_to(&mut bus, &[2.0; 600], &[-2.0; 600]);
        for (frame, (left, right)) in bus.0[0].iter().zip(bus.0[1]).enumerate() {
            let sent = ((frame + 1) as f32 / 480.0).min(1.0);
            assert!((left - 1.0 - sent).abs() < 1e-6 && (right - 1.0 + sent).abs() < 1e-6);
        }
        send.add_to(&mut bus, &[2.0], &[2.0]);
        assert!((bus.0[0][0] - 2.0 - 1.0 / 480.0).abs() < 1e-6);
    }
}
