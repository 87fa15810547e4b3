//! The samples of a recording, and their rate.

use crate::RangeError;
#[cfg(feature = "alloc")]
use alloc::{sync::Arc, vec::Vec};
use core::fmt;

#[derive(Clone)]
enum Samples {
    Borrowed(&'static [f32]),
    #[cfg(feature = "alloc")]
    Shared(Arc<Vec<f32>>),
}

impl Samples {
    fn get(&self) -> &[f32] {
        match self {
            Self::Borrowed(samples) => samples,
            #[cfg(feature = "alloc")]
            Self::Shared(samples) => samples,
        }
    }
}

/// A mono or stereo recording at a rate of its own. Clones share the samples.
#[derive(Clone)]
pub struct Clip {
    left: Samples,
    right: Option<Samples>,
    rate_hz: u32,
    frames: usize,
}

impl Clip {
    /// The longest clip: six hours at 48 kHz.
    pub const MAX_FRAMES: usize = 1 << 30;

    /// A clip of your own samples, which is mono without a `right`. The shorter channel counts.
    ///
    /// # Errors
    /// For no frames or too many, or a rate outside 1 Hz to 1.536 MHz.
    #[cfg(feature = "alloc")]
    pub fn new(rate_hz: u32, left: Vec<f32>, right: Option<Vec<f32>>) -> Result<Self, RangeError> {
        let share = |samples| Samples::Shared(Arc::new(samples));
        Self::of(rate_hz, share(left), right.map(share))
    }

    /// A clip of samples that last as long as the program, as in flash. It needs no heap.
    ///
    /// # Errors
    /// For no frames or too many, or a rate outside 1 Hz to 1.536 MHz.
    pub fn borrowed(
        rate_hz: u32,
        left: &'static [f32],
        right: Option<&'static [f32]>,
    ) -> Result<Self, RangeError> {
        Self::of(rate_hz, Samples::Borrowed(left), right.map(Samples::Borrowed))
    }

    fn of(rate_hz: u32, left: Samples, right: Option<Samples>) -> Result<Self, RangeError> {
        let frames = left.get().len().min(right.as_ref().unwrap_or(&left).get().len());
        RangeError::check(
            "a clip's length in frames",
            frames as f64,
            1.0..=Self::MAX_FRAMES as f64,
        )?;
        Ok(Self {
            left,
            right,
            frames,
            rate_hz: RangeError::check("a clip's rate", rate_hz, 1..=1_536_000)?,
        })
    }

    /// Left and right. A mono clip gives its one channel twice.
    pub fn channels(&self) -> [&[f32]; 2] {
        [&self.left, self.right.as_ref().unwrap_or(&self.left)]
            .map(|side| &side.get()[..self.frames])
    }

    /// Whether it has two channels.
    pub fn is_stereo(&self) -> bool {
        self.right.is_some()
    }

    /// The frames a second at which it was recorded.
    pub fn sample_rate_hz(&self) -> u32 {
        self.rate_hz
    }

    /// Its length; at least 1.
    pub fn frames(&self) -> usize {
        self.frames
    }

    /// Its length at a speed of 1.
    pub fn seconds(&self) -> f64 {
        self.frames as f64 / f64::from(self.rate_hz)
    }
}

impl fmt::Debug for Clip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Clip")
            .field("rate_hz", &self.rate_hz)
            .field("frames", &self.frames)
            .finish_non_exhaustive()
    }
}
