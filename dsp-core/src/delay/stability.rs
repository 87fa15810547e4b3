//! Keeps a feedback loop stable while its delay moves.
//!
//! A cubic read may lie a quarter beyond the samples that it reads. At rest that evens out, but a
//! time that moves in step with the loop can pick the same overshoot on every pass. A straight
//! line between two samples never overshoots, so with it a loop loses on every pass whatever the
//! time does. It dulls the treble, so it takes over only once the loop may have gained 10 dB.

use crate::math;

/// Up to here a loop loses more than an overshoot can gain.
pub(super) const SAFE_FEEDBACK: f32 = 0.79;
/// The possible gain, in nepers, at which reads start to straighten.
const ALLOWED_GAIN: f32 = 1.2;
/// They are straight after this much more, and stay so for as much again.
const MARGIN: f32 = 0.1;
/// A change in the delay's speed, in frames a frame, that is too slight to pick an overshoot.
const GENTLE_BEND: f32 = 0.05;
/// The most that one read can gain, in nepers.
const OVERSHOOT: f32 = 0.23;

/// An estimate from above of what a loop has gained by the motion of its delay.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stabilizer {
    /// The last delay in frames, and by how much it had moved. `None` until there is one.
    motion: Option<(f32, f32)>,
    /// In nepers, less what the feedback has lost since.
    gain: f32,
}

impl Stabilizer {
    /// Whether [`next`](Self::next) would change nothing for a delay of `frames`.
    #[inline(always)]
    pub(super) fn rests_at(&self, frames: f32) -> bool {
        self.gain == 0.0 && self.motion == Some((frames, 0.0))
    }

    /// Takes a frame's delay and feedback, and gives the weights to read with in place of `cubic`.
    #[inline(always)]
    pub(super) fn next(&mut self, frames: f32, feedback: f32, cubic: [f32; 4]) -> [f32; 4] {
        if feedback.abs() <= SAFE_FEEDBACK {
            *self = Self::default();
            return cubic;
        }
        let (last, last_speed) = self.motion.unwrap_or((frames, 0.0));
        let speed = frames - last;
        // Sound that is stretched gains energy in proportion, and each pass loses some.
        let drift = (speed.abs() - 2.0 * (1.0 - feedback.abs())) / (frames + last);
        let bend = math::clamp((speed - last_speed).abs() - GENTLE_BEND, 0.0, OVERSHOOT);
        self.gain = math::clamp(self.gain + (drift + bend), 0.0, ALLOWED_GAIN + 2.0 * MARGIN);
        self.motion = Some((frames, speed));
        if self.gain <= ALLOWED_GAIN {
            return cubic;
        }
        // The outer weights move inwards, in a way that keeps the sum and the delay.
        let share = ((self.gain - ALLOWED_GAIN) * (1.0 / MARGIN)).min(1.0);
        let [a, b, c, d] = cubic;
        let (early, late) = (share * a, share * d);
        [a - early, b + 2.0 * early - late, c + 2.0 * late - early, d - late]
    }
}
