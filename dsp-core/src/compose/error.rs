//! Why parts cannot be combined.

use crate::{RangeError, SampleRate};
use core::fmt;

/// Why parts cannot be combined.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ComposeError {
    /// Two parts were built for different sample rates.
    RatesDiffer(SampleRate, SampleRate),
    /// A factor of oversampling is not 1, 2 or 4.
    UnsupportedFactor(usize),
    /// Without `alloc`, a delay is longer than the room for it.
    NeedsHeap {
        /// The delay.
        frames: usize,
        /// The room.
        capacity: usize,
    },
    /// A length is out of range.
    Range(RangeError),
}

impl ComposeError {
    pub(crate) fn check_rates(first: SampleRate, second: SampleRate) -> Result<(), Self> {
        if first == second { Ok(()) } else { Err(Self::RatesDiffer(first, second)) }
    }
}

impl fmt::Display for ComposeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::RatesDiffer(first, second) => write!(
                f,
                "one part was built for {} Hz and the other for {} Hz; \
                 build both for one sample rate",
                first.get(),
                second.get()
            ),
            Self::UnsupportedFactor(factor) => {
                write!(f, "cannot oversample by {factor}; use 1, 2 or 4")
            }
            Self::NeedsHeap { frames, capacity } => write!(
                f,
                "a delay of {frames} frames does not fit in {capacity}; \
                 turn on the feature `alloc`, or call `try_new` with a larger `N`"
            ),
            Self::Range(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for ComposeError {}

impl From<RangeError> for ComposeError {
    fn from(error: RangeError) -> Self {
        Self::Range(error)
    }
}
