//! A smooth stereo reverb.
//!
//! ```text
//! input → pre-delay → diffuser ─→ 16 delay lines ─→ taps → wet
//!                              ↑                 ↓
//!                              └ turning matrix ← damping
//! ```
//!
//! It is a feedback delay network in which every delay loses level in proportion to its length
//! (Jot and Chaigne, 1991), so all modes decay together and in the time asked for. The matrix
//! turns slowly while staying orthogonal (Schlecht and Habets, 2015), which keeps modes from
//! ringing at no cost in level or treble. The diffuser is a cascade of delays and Hadamard
//! matrices without feedback, as in Geraint Luff's "Let's write a reverb".

mod change;
mod network;
mod room;

use crate::delay::wet_path::{Wet, WetPath};
use crate::{dispatch, math, param_table, prelude::*};
use network::Network;
use room::{MAX_PRE_DELAY_S, Room};

/// A stereo reverb whose decay time is the one asked for.
///
/// It starts with a size of 0.5, a damping of 0.3, no pre-delay and a mix of 0.25. Undamped, the
/// wet signal has the power of the input at every decay time and size. Changes fade in over
/// 30 ms, and keep the level of the tail. Once the tail has ended it only watches its input.
///
/// ```
/// use dsp_core::{prelude::*, reverb::Reverb};
///
/// let mut hall = Reverb::new(SampleRate::new(48_000)?, 2.5).with_size(0.8).with_pre_delay_s(0.02);
/// hall.process(&mut [0.5; 64], &mut [0.5; 64]);
/// assert!(!hall.is_idle());
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reverb {
    rate: SampleRate,
    room: Room,
    path: WetPath,
    network: Network,
}

impl Reverb {
    /// A reverb that falls by 60 dB in `decay_s`, clamped to 0.1..=60 (NaN is 2).
    pub fn new(rate: SampleRate, decay_s: f32) -> Self {
        let room = Room { decay_s: 2.0, damping: 0.3, size: 0.5, pre_delay_s: 0.0 };
        Self { rate, room, path: WetPath::new(rate, 0.25), network: Network::new(rate, room) }
            .at_once(Self::set_decay_s, decay_s)
    }

    /// As [`set_damping`](Self::set_damping), at once.
    #[must_use]
    pub fn with_damping(self, damping: f32) -> Self {
        self.at_once(Self::set_damping, damping)
    }

    /// As [`set_size`](Self::set_size), at once.
    #[must_use]
    pub fn with_size(self, size: f32) -> Self {
        self.at_once(Self::set_size, size)
    }

    /// As [`set_pre_delay_s`](Self::set_pre_delay_s), at once.
    #[must_use]
    pub fn with_pre_delay_s(self, pre_delay_s: f32) -> Self {
        self.at_once(Self::set_pre_delay_s, pre_delay_s)
    }

    /// As [`set_mix`](Self::set_mix), at once.
    #[must_use]
    pub fn with_mix(mut self, mix: f32) -> Self {
        self.path.mix.jump(mix);
        self
    }

    /// Sets the time in which the tail falls by 60 dB, clamped to 0.1..=60. Damping shortens it in
    /// the treble.
    pub fn set_decay_s(&mut self, decay_s: f32) {
        let decay_s = math::clamp_or(decay_s, 0.1..=60.0, self.room.decay_s);
        self.change(Room { decay_s, ..self.room });
    }

    /// Sets how much sooner the treble dies, clamped to 0..=1. As in air, the extra loss grows
    /// with the square of the frequency. It about halves the decay time at 2.5 kHz / `damping`.
    pub fn set_damping(&mut self, damping: f32) {
        let damping = math::clamp_or(damping, 0.0..=1.0, self.room.damping);
        self.change(Room { damping, ..self.room });
    }

    /// Sets the size, from 0 (a room, dense at once) to 1 (a hall that swells). It does not change
    /// the decay time.
    pub fn set_size(&mut self, size: f32) {
        let size = math::clamp_or(size, 0.0..=1.0, self.room.size);
        self.change(Room { size, ..self.room });
    }

    /// Sets the gap before the first reflection, clamped from 16 frames to 0.25 s.
    pub fn set_pre_delay_s(&mut self, pre_delay_s: f32) {
        let pre_delay_s = math::clamp_or(pre_delay_s, 0.0..=MAX_PRE_DELAY_S, self.room.pre_delay_s);
        self.change(Room { pre_delay_s, ..self.room });
    }

    /// Sets the balance from 0 (the input alone) to 1 (the reverb alone, for a send).
    pub fn set_mix(&mut self, mix: f32) {
        self.path.mix.set(mix);
    }

    fn change(&mut self, room: Room) {
        if room != self.room {
            self.room = room;
            self.network.tune(room);
        }
    }

    fn at_once(mut self, set: fn(&mut Self, f32), value: f32) -> Self {
        set(&mut self, value);
        self.network.settle();
        self
    }
}

param_table! {
    impl Reverb, self;

    /// The time in which the tail falls by 60 dB.
    decay_s in 0.1..=60.0 = 2.0 => self.room.decay_s;
    /// How much sooner the treble dies.
    damping in 0.0..=1.0 = 0.3 => self.room.damping;
    /// From a room that is dense at once to a hall that swells.
    size in 0.0..=1.0 = 0.5 => self.room.size;
    /// The gap before the first reflection.
    pre_delay_s in 0.0..=0.25 = 0.0 => self.room.pre_delay_s;
    /// The balance from the input alone to the reverb alone.
    mix in 0.0..=1.0 = 0.25 => self.path.mix.target();
}

impl Processor for Reverb {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.path.reset();
        self.network.reset();
    }

    fn is_idle(&self) -> bool {
        self.path.is_idle()
    }
}

impl StereoEffect for Reverb {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let Self { path, network, .. } = self;
        dispatch!(simd => path.process(simd, network, left, right));
    }
}

#[cfg(test)]
mod tests;
