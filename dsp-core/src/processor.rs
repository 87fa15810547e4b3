//! The traits: a source fills a block, an effect changes one in place.

use crate::SampleRate;
use crate::combinator::{Chain, Doubled, DualMono, Gain, Mix, Panned, Take};

/// What all sources and effects share.
///
/// Every implementor in dspkit keeps five promises:
///
/// 1. **Real-time safe.** Rendering, setters, note events and `reset` never allocate, free, lock
///    or panic, at any block length from 0 up.
/// 2. **Repeatable.** The samples are the same, bit for bit, at any block length, on every SIMD
///    level, with or without `std`, and after `reset`.
/// 3. **Rate-independent.** Pitch, times and levels are the same from 8 to 384 kHz.
/// 4. **Recovers.** A NaN or infinite sample or parameter spoils one block at most. Tails reach
///    exact zero.
/// 5. **No clicks** at a start, end, retrigger or parameter change. An event takes effect on the
///    next sample rendered, so split the block where it falls.
///
/// A `set_*` method clamps its value, ignores NaN, and glides there if a jump could click. Its
/// `with_*` twin is for construction, and takes effect at once.
pub trait Processor {
    /// The rate that this was built for.
    fn sample_rate(&self) -> SampleRate;

    /// Forgets all sound and rewinds to the start. Settings stay, and glides jump to their ends.
    fn reset(&mut self);

    /// Whether the output is exact silence until the next event or, for an effect, until the
    /// input sounds again.
    fn is_idle(&self) -> bool;

    /// By how many frames the output lags its input and events.
    fn latency_frames(&self) -> usize {
        0
    }
}

/// Fills a mono block.
pub trait Source: Processor {
    /// Overwrites `out` with the next samples.
    fn render(&mut self, out: &mut [f32]);

    /// The frames left in a source of known length. `None` for one that is endless or waits to be
    /// played.
    ///
    /// The count leaves out the [latency](Processor::latency_frames), as it does for events. To
    /// get all of the sound, render that many frames more, and drop as many from the start.
    fn remaining_frames(&self) -> Option<u64> {
        None
    }

    /// Whether a source of known length has reached its end. Its latency is still to come.
    fn is_finished(&self) -> bool {
        self.remaining_frames() == Some(0)
    }

    /// Sends this through `effect`. The length stays; to keep a tail, [`take`](Self::take) more.
    #[track_caller]
    fn through<E: Effect>(self, effect: E) -> Chain<Self, E>
    where
        Self: Sized,
    {
        Chain::new(self, effect)
    }

    /// Adds `other` to this.
    #[track_caller]
    fn mix<B: Source>(self, other: B) -> Mix<Self, B>
    where
        Self: Sized,
    {
        Mix::new(self, other)
    }

    /// Multiplies this by a linear `gain`.
    fn gain(self, gain: f32) -> Chain<Self, Gain>
    where
        Self: Sized,
    {
        let gain = Gain::new(self.sample_rate(), gain);
        Chain::new(self, gain)
    }

    /// Places this from -1 (left) to 1 (right), at equal power.
    fn pan(self, position: f32) -> Panned<Self>
    where
        Self: Sized,
    {
        Panned::new(self, position)
    }

    /// Plays this on both channels at its full level.
    fn stereo(self) -> Doubled<Self>
    where
        Self: Sized,
    {
        Doubled::new(self)
    }

    /// Gives this a length of `seconds`, ending in a 5 ms fade.
    fn take(self, seconds: f64) -> Take<Self>
    where
        Self: Sized,
    {
        Take::new(self, seconds)
    }
}

/// Changes a mono block in place.
pub trait Effect: Processor {
    /// Replaces `block` with its processed samples.
    fn process(&mut self, block: &mut [f32]);

    /// Follows this with `next`.
    #[track_caller]
    fn then<E: Effect>(self, next: E) -> Chain<Self, E>
    where
        Self: Sized,
    {
        Chain::new(self, next)
    }

    /// Runs a copy of this on each channel.
    fn dual_mono(self) -> DualMono<Self>
    where
        Self: Sized + Clone,
    {
        DualMono::new(self.clone(), self)
    }
}

/// Fills a stereo block.
pub trait StereoSource: Processor {
    /// Overwrites both channels with the next frames. If their lengths differ, the shorter counts
    /// and the rest of the longer is left alone.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]);

    /// The frames left in a source of known length. `None` for one that is endless or waits to be
    /// played.
    ///
    /// The count leaves out the [latency](Processor::latency_frames), by the same rule as
    /// [`Source::remaining_frames`]: the sound ends that many frames after the count does.
    fn remaining_frames(&self) -> Option<u64> {
        None
    }

    /// Whether a source of known length has reached its end. Its latency is still to come.
    fn is_finished(&self) -> bool {
        self.remaining_frames() == Some(0)
    }

    /// Sends this through `effect`. The length stays; to keep a tail, [`take`](Self::take) more.
    #[track_caller]
    fn through<E: StereoEffect>(self, effect: E) -> Chain<Self, E>
    where
        Self: Sized,
    {
        Chain::new(self, effect)
    }

    /// Adds `other` to this.
    #[track_caller]
    fn mix<B: StereoSource>(self, other: B) -> Mix<Self, B>
    where
        Self: Sized,
    {
        Mix::new(self, other)
    }

    /// Multiplies this by a linear `gain`.
    fn gain(self, gain: f32) -> Chain<Self, DualMono<Gain>>
    where
        Self: Sized,
    {
        let gain = Gain::new(self.sample_rate(), gain);
        Chain::new(self, gain.dual_mono())
    }

    /// Gives this a length of `seconds`, ending in a 5 ms fade.
    fn take(self, seconds: f64) -> Take<Self>
    where
        Self: Sized,
    {
        Take::new(self, seconds)
    }
}

/// Changes a stereo block in place.
pub trait StereoEffect: Processor {
    /// Replaces both channels with their processed samples. If their lengths differ, the shorter
    /// counts and the rest of the longer is left alone.
    fn process(&mut self, left: &mut [f32], right: &mut [f32]);

    /// Follows this with `next`.
    #[track_caller]
    fn then<E: StereoEffect>(self, next: E) -> Chain<Self, E>
    where
        Self: Sized,
    {
        Chain::new(self, next)
    }
}

/// Lets a pointer to a source or effect, `dyn` or not, stand in for it.
macro_rules! forward {
    ($pointer:ty) => {
        impl<T: Processor + ?Sized> Processor for $pointer {
            fn sample_rate(&self) -> SampleRate {
                (**self).sample_rate()
            }
            fn reset(&mut self) {
                (**self).reset();
            }
            fn is_idle(&self) -> bool {
                (**self).is_idle()
            }
            fn latency_frames(&self) -> usize {
                (**self).latency_frames()
            }
        }
        impl<T: Source + ?Sized> Source for $pointer {
            fn render(&mut self, out: &mut [f32]) {
                (**self).render(out);
            }
            fn remaining_frames(&self) -> Option<u64> {
                (**self).remaining_frames()
            }
        }
        impl<T: StereoSource + ?Sized> StereoSource for $pointer {
            fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
                (**self).render(left, right);
            }
            fn remaining_frames(&self) -> Option<u64> {
                (**self).remaining_frames()
            }
        }
        impl<T: Effect + ?Sized> Effect for $pointer {
            fn process(&mut self, block: &mut [f32]) {
                (**self).process(block);
            }
        }
        impl<T: StereoEffect + ?Sized> StereoEffect for $pointer {
            fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
                (**self).process(left, right);
            }
        }
    };
}

forward!(&mut T);
#[cfg(feature = "alloc")]
forward!(alloc::boxed::Box<T>);
