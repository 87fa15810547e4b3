//! The methods that build the combinators.

use super::{ComposeError, DryWet, FeedbackLoop, Named, Parallel};
use crate::combinator::{Chain, Doubled};
use crate::prelude::*;

/// More combinators, for every source and effect, mono or stereo.
///
/// Those that return a `Result` fail if two parts were built for different sample rates or,
/// without `alloc`, if they need a delay of more than [`INLINE_FRAMES`](super::INLINE_FRAMES).
pub trait Compose: Processor + Sized {
    /// Puts `name` and a dot before each key. Names nest, as in `drums.comp.ratio`, up to
    /// [`ParamKey::MAX_LEN`](crate::param::ParamKey::MAX_LEN).
    ///
    /// ```
    /// use dsp_core::{combinator::Gain, compose::*, param::Parameters, prelude::*};
    ///
    /// let rate = SampleRate::new(48_000)?;
    /// let mut strip = Gain::new(rate, 1.0).named("trim").then(Gain::new(rate, 1.0).named("fader"));
    /// strip.set_param_by_key("fader.gain_db", -6.0)?;
    /// assert_eq!(strip.param_by_key(Gain::GAIN_DB.under("fader")), Some(-6.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn named(self, name: &str) -> Named<Self> {
        Named::new(self, name)
    }

    /// Blends this effect with its input, from 0 (dry) to 1 (wet) in a straight line.
    fn dry_wet(self, wet: f32) -> Result<DryWet<Self>, ComposeError> {
        DryWet::try_new(self, wet)
    }

    /// Feeds the input of this effect to `other` too, and adds what they make of it in step.
    fn parallel<B: Processor>(self, other: B) -> Result<Parallel<Self, B>, ComposeError> {
        Parallel::try_new(self, other)
    }

    /// Adds the source `other` to this one. Unlike [`mix`](Source::mix), it delays the one with
    /// less latency, so that their phases and onsets agree.
    fn mix_aligned<B: Processor>(self, other: B) -> Result<Parallel<Self, B>, ComposeError> {
        Parallel::try_new(self, other)
    }

    /// Adds this effect's output, times a `loop_gain` clamped to ±1, back to its input.
    ///
    /// A trip round the loop takes `period_s`, to the nearest frame and with the effect's latency
    /// counted in. That must be at least a frame more than the latency, and at most 10 s.
    fn fed_back(self, period_s: f32, loop_gain: f32) -> Result<FeedbackLoop<Self>, ComposeError> {
        FeedbackLoop::try_new(self, period_s, loop_gain)
    }

    /// Plays this mono source into both channels of a stereo `effect`.
    fn through_stereo<E>(self, effect: E) -> Result<Chain<Doubled<Self>, E>, ComposeError>
    where
        Self: Source,
        E: StereoEffect,
    {
        ComposeError::check_rates(self.sample_rate(), effect.sample_rate())?;
        Ok(self.stereo().through(effect))
    }
}

impl<T: Processor> Compose for T {}
