//! Drum hits as functions of time, which vectorise and are the same at every rate.

use core::f32::consts::LOG2_E;
use dsp_core::{SampleRate, math, simd};

/// How long a hit takes to fade when the next one cuts it off.
const CHOKE_S: f32 = 0.004;
/// Enough for every hit to fade in full, up to 750 hits a second.
const SLOTS: usize = 4;

/// One strike of a drum, with the settings that it had at the time.
pub(crate) trait Hit: Copy + Default {
    /// The sample at `t` seconds, starting from 0. It must be inlined.
    fn at(&self, t: f32) -> f32;
}

/// Falls from 1 by a factor of e in every `time_constant_s`. It stops short of subnormal floats.
#[inline(always)]
pub(crate) fn fall(t: f32, time_constant_s: f32) -> f32 {
    math::exp2(math::clamp(t * (-LOG2_E / time_constant_s), -30.0, 0.0))
}

/// Rises smoothly from 0 to 1 in `time_s`.
#[inline(always)]
pub(crate) fn rise(t: f32, time_s: f32) -> f32 {
    math::smoothstep(t * (1.0 / time_s))
}

/// The integral of [`fall`]: the cycles that each hertz of a falling pitch has added by `t`.
#[inline(always)]
pub(crate) fn glide(t: f32, time_constant_s: f32) -> f32 {
    time_constant_s * (1.0 - fall(t, time_constant_s))
}

/// The envelope of a burst of noise.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Burst {
    pub(crate) level: f32,
    pub(crate) time_constant_s: f32,
}

impl Hit for Burst {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        self.level * rise(t, 0.0004) * fall(t, self.time_constant_s)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot<H> {
    hit: H,
    age: i32,
    remaining: i32,
}

/// Plays the latest hit from its start while earlier ones fade, so a retrigger never clicks.
#[derive(Clone, Debug)]
pub(crate) struct Hits<H> {
    rate: SampleRate,
    slots: [Slot<H>; SLOTS],
}

impl<H: Hit> Hits<H> {
    pub(crate) fn new(rate: SampleRate) -> Self {
        Self { rate, slots: Default::default() }
    }

    /// Starts a hit that lasts `length_s`, the last 4 ms of which are a fade.
    pub(crate) fn strike(&mut self, hit: H, length_s: f32) {
        let choke = self.rate.frames(CHOKE_S) as i32;
        for slot in &mut self.slots {
            slot.remaining = if slot.age == 0 { 0 } else { slot.remaining.min(choke) };
        }
        if let Some(slot) = self.slots.iter_mut().min_by_key(|slot| slot.remaining) {
            *slot = Slot { hit, age: 0, remaining: self.rate.frames(length_s) as i32 };
        }
    }

    /// How many of the next `frames` any hit reaches.
    #[cfg(feature = "alloc")]
    pub(crate) fn reach(&self, frames: usize) -> usize {
        self.slots.iter().fold(0, |most, slot| most.max(slot.remaining as usize)).min(frames)
    }

    pub(crate) fn reset(&mut self) {
        self.slots = Default::default();
    }

    pub(crate) fn render(&mut self, out: &mut [f32]) {
        out.fill(0.0);
        let frame_s = 1.0 / self.rate.hz();
        let per_choke = 1.0 / self.rate.frames(CHOKE_S) as f32;
        for slot in self.slots.iter_mut().filter(|slot| slot.remaining > 0) {
            let Slot { hit, age, remaining } = *slot;
            let frames = out.len().min(remaining as usize);
            simd::vectorize(
                #[inline(always)]
                || {
                    for (i, x) in out[..frames].iter_mut().enumerate() {
                        let t = age.wrapping_add(i as i32) as f32 * frame_s;
                        let left = remaining.wrapping_sub(i as i32) as f32 * per_choke;
                        *x += hit.at(t) * math::smoothstep(left);
                    }
                },
            );
            slot.age += frames as i32;
            slot.remaining -= frames as i32;
        }
    }
}
