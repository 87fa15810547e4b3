//! The curves that shape a gesture, each a pure function of time.
//!
//! A type such as [`Pitch`] is the data in an archetype. Its `draw` method turns that into a
//! [`Curve`] on the [`Canvas`] of one gesture. A field named `x_base` is the value at no tension
//! or entropy, and `x_tension_scale` or `x_entropy_scale` is what is added at the full.
//!
//! For a shape of your own, each type has `Breakpoints` or the like, which can be saved, and
//! [`Custom`], which is any function:
//!
//! ```
//! use dsp_core::Seed;
//! use dsp_gesture::curve::{Curve, Custom, Pitch};
//! use dsp_gesture::{Archetype, Context, Plan};
//!
//! let siren = Custom::new(|canvas| {
//!     let rate_hz = 1.0 + 3.0 * canvas.tension;
//!     Curve::new(move |time_s| 600.0 + 300.0 * (rate_hz * time_s).fract())
//! });
//! let archetype = Archetype::from_pitch(2.0, Pitch::Custom(siren));
//! let plan = Plan::new(&archetype, Context::new(1.0, 0.0), Seed(0))?;
//! assert_eq!(plan.curves().unwrap().voices[0].hz.at(0.125), 750.0);
//! # Ok::<(), dsp_core::config::ConfigError>(())
//! ```

/// Checks fields by their names: `x in range`, or `x_base + x_scale in range` for both extremes.
macro_rules! check {
    ($($base:ident $(+ $scale:ident)? in $range:expr),*) => {{$(
        dsp_core::config::check_range(stringify!($base), *$base, $range)?;
        $(crate::curve::check_scale(stringify!($scale), *$base, *$scale, $range)?;)?
    )*}};
}
pub(crate) use check;

mod automaton;
mod envelope;
mod filter;
mod harmony;
mod pitch;
#[cfg(test)]
mod tests;
mod texture;
mod width;

pub use automaton::{PatternSeed, Transition};
pub use envelope::{DecayCurve, Envelope};
pub use filter::{Filter, FilterCurves, SweepRate};
pub use harmony::{Chord, Harmony, Resolution, Voice};
pub use pitch::Pitch;
pub use texture::{NoiseType, Texture, TextureCurves};
pub use width::Width;

use crate::{Context, Phases};
use alloc::{format, sync::Arc, vec::Vec};
use core::fmt;
use core::ops::{Range, RangeInclusive};
use dsp_core::config::ConfigError;
use dsp_core::{Rng, math};
use dsp_particles::breakpoints;

/// What a config may give as a pitch or a cutoff.
const AUDIBLE_HZ: RangeInclusive<f32> = 10.0..=20_000.0;
const SHARE: RangeInclusive<f32> = 0.0..=1.0;
/// What a config may give as the rate of a tremor, a pulse or a shimmer.
const SLOW_HZ: RangeInclusive<f32> = 0.01..=100.0;

/// A value for each time, in seconds from the start of a gesture. Clones share the function.
#[derive(Clone)]
pub struct Curve(Arc<dyn Fn(f32) -> f32 + Send + Sync>);

impl Curve {
    /// A curve from a function of seconds. Synthesis reads it at least 375 times a second, joins
    /// the values with straight lines, and makes any value safe.
    pub fn new(at: impl Fn(f32) -> f32 + Send + Sync + 'static) -> Self {
        Self(Arc::new(at))
    }

    /// The same value throughout.
    pub fn constant(value: f32) -> Self {
        Self::new(move |_| value)
    }

    /// The value at `time_s`.
    #[inline]
    pub fn at(&self, time_s: f32) -> f32 {
        self.0(time_s)
    }

    /// Pairs of time and value at `count` even steps from 0 to `seconds`, as for a plot.
    pub fn points(&self, seconds: f32, count: usize) -> impl Iterator<Item = (f32, f32)> {
        let times = (0..count).map(move |i| seconds * i as f32 / (count.max(2) - 1) as f32);
        times.map(|time_s| (time_s, self.at(time_s)))
    }

    /// Holds `from`, moves straight to `to` over `span_s`, and holds that.
    fn line(from: f32, to: f32, span_s: Range<f32>) -> Self {
        Self::new(move |t| math::lerp(from, to, progress(&span_s, t)))
    }

    /// As [`line`](Self::line), by equal ratios.
    fn glide(from_hz: f32, to_hz: f32, span_s: Range<f32>) -> Self {
        let octaves = libm::log2f(to_hz / from_hz);
        Self::new(move |t| from_hz * math::exp2(octaves * progress(&span_s, t)))
    }

    /// Straight lines through (share of `seconds`, value) pairs.
    fn through(points: &[[f32; 2]], seconds: f32) -> Self {
        let points = points.to_vec();
        Self::new(move |t| breakpoints::at(&points, t / seconds))
    }

    /// As [`through`](Self::through), by equal ratios.
    fn through_hz(points: &[[f32; 2]], seconds: f32) -> Self {
        let points: Vec<_> = points.iter().map(|&[x, hz]| [x, libm::log2f(hz)]).collect();
        Self::new(move |t| math::exp2(breakpoints::at(&points, t / seconds)))
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Curve")
    }
}

/// All that a curve may depend on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Canvas {
    /// From 0 to 1.
    pub tension: f32,
    /// From 0 to 1.
    pub entropy: f32,
    /// The gesture's phases and length.
    pub phases: Phases,
    /// Random numbers for this curve alone.
    pub rng: Rng,
}

impl Canvas {
    /// A canvas to draw one curve on. [`Plan::phases`](crate::Plan::phases) gives the phases.
    pub fn new(context: Context, phases: Phases, rng: Rng) -> Self {
        Self { tension: context.tension, entropy: context.entropy, phases, rng }
    }

    /// The length of the gesture.
    pub fn seconds(&self) -> f32 {
        self.phases.seconds()
    }
}

/// A curve type of your own: a function that draws a `T` on a canvas. It cannot be saved, and
/// only its clones are equal to it.
pub struct Custom<T>(Arc<dyn Fn(&mut Canvas) -> T + Send + Sync>);

impl<T> Custom<T> {
    /// Wraps `draw`, which is called once for each gesture.
    pub fn new(draw: impl Fn(&mut Canvas) -> T + Send + Sync + 'static) -> Self {
        Self(Arc::new(draw))
    }
}

impl<T> Clone for Custom<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Custom<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> fmt::Debug for Custom<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Custom")
    }
}

/// How far `time_s` is through `span_s`, from 0 to 1. An empty span is a step.
#[inline]
fn progress(span_s: &Range<f32>, time_s: f32) -> f32 {
    math::clamp((time_s - span_s.start) / (span_s.end - span_s.start), 0.0, 1.0)
}

/// Refuses a scale that takes its base out of `range`.
pub(crate) fn check_scale(
    field: &'static str,
    base: f32,
    scale: f32,
    range: RangeInclusive<f32>,
) -> Result<(), ConfigError> {
    // Decimal fractions that sum to a limit may round past it.
    const SLACK: f32 = 1e-6;
    let (full, (min, max)) = (base + scale, range.into_inner());
    if (min - SLACK..=max + SLACK).contains(&full) {
        return Ok(());
    }
    let problem = format!(
        "{scale} takes the base of {base} out of range; keep their sum within {min} to {max}"
    );
    Err(ConfigError::new(field, problem))
}
