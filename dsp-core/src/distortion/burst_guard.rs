//! Keeps a clipper's level while its drive and its output gain glide in opposite directions.
//!
//! The product of two such ramps bulges: when each moves by 40 dB, by 28 dB halfway. So the output
//! gain is held under a curve along which the product itself is a straight ramp.

use crate::polyphase::LATENCY_FRAMES;
use crate::{SampleRate, Smoother, math};

/// A bulge of up to 1 dB is left alone.
const MARGIN: f32 = 1.12;
/// The margin closes over this last share of a glide, as such a bulge does.
const CLOSING: f32 = 0.25;

#[derive(Clone, Debug)]
pub(super) struct BurstGuard {
    /// The gain for a quiet signal.
    product: Smoother,
    /// The most output gain for each frame that is still in the oversampler, as a ring.
    ceilings: [f32; LATENCY_FRAMES + 1],
    closing_frames: f32,
    remaining: usize,
    position: usize,
}

impl BurstGuard {
    pub(super) fn new(rate: SampleRate) -> Self {
        let product = Smoother::new(rate, 1.0, 0.0..=math::HUGE);
        let closing_frames = CLOSING * Smoother::DEFAULT_TIME_S * rate.hz();
        Self {
            product,
            ceilings: [0.0; LATENCY_FRAMES + 1],
            closing_frames,
            remaining: 0,
            position: 0,
        }
    }

    #[inline(always)]
    pub(super) fn is_active(&self) -> bool {
        self.remaining > 0
    }

    pub(super) fn reset(&mut self) {
        self.remaining = 0;
    }

    /// Call after either gain was set.
    pub(super) fn follow(&mut self, drive: &Smoother, output: &Smoother) {
        if !self.is_active() {
            if (drive.target() - drive.value()) * (output.target() - output.value()) >= 0.0 {
                return;
            }
            self.product.jump(drive.value() * output.value());
            self.ceilings.fill(MARGIN * output.value());
        }
        self.product.set(drive.target() * output.target());
        let glides = [drive, output, &self.product].map(Smoother::remaining_frames);
        self.remaining = glides.into_iter().fold(0, usize::max) + LATENCY_FRAMES;
    }

    /// The output gain for the next frame, whose sound was driven `latency` frames ago.
    pub(super) fn next(&mut self, drive: f32, output: f32, latency: usize) -> f32 {
        if !self.is_active() {
            return output;
        }
        let length = self.ceilings.len();
        (self.remaining, self.position) = (self.remaining - 1, (self.position + 1) % length);
        let open = self.remaining.saturating_sub(LATENCY_FRAMES) as f32 / self.closing_frames;
        let margin = math::lerp(1.0, MARGIN, open.min(1.0));
        self.ceilings[(self.position + latency) % length] = margin * self.product.tick() / drive;
        output.min(self.ceilings[self.position])
    }
}
