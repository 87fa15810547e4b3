//! The methods that build the combinators.

use super::Named;
use crate::prelude::*;

/// More combinators, for every source and effect, mono or stereo.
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
}

impl<T: Processor> Compose for T {}
