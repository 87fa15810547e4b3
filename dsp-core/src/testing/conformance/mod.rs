//! One test of the five promises, for any source or effect.

mod clicks;
mod controls;
mod feedback;
mod profile;
mod rates;
mod recovery;
mod repeatability;
mod script;
mod subject;
mod suite;

use super::RATE;
use crate::param::{ParamInfo, Parameters};
use crate::prelude::*;
use core::{any::type_name, fmt, marker::PhantomData, ops::RangeInclusive};
use std::{boxed::Box, vec::Vec};
use subject::{Action, Control, Run, Subject};
use suite::Suite;

/// Checks the five promises of a [`Processor`]. Say how to build and play it, then
/// [`check`](Self::check).
///
/// ```
/// use dsp_core::{combinator::Gain, filter::Svf, testing::Conformance};
///
/// Conformance::effect(|rate| Svf::new(rate, 600.0)).params().check();
///
/// Conformance::effect(|rate| Gain::new(rate, 0.5))
///     .control("gain", 0.1..=1.0, Gain::set_gain)
///     .check();
/// ```
///
/// | Promise | It fails if |
/// |---|---|
/// | real-time safe | anything but construction uses the heap |
/// | repeatable | the block length, the SIMD level or a reset changes a sample |
/// | rate-independent | at the lowest rate, 44.1 or 384 kHz, a tone is 4 cents from its pitch at 48 kHz, or the level, the timing or any half octave that both rates hold differs |
/// | recovers | a bad value lasts, a tail never ends, or a loop runs away at the ends of the controls or with any of them modulated at audio rate |
/// | no clicks | the start, the end or any part of a change jumps, or a change makes a burst |
///
/// A control that changes nothing fails too.
///
/// If the variable `DSPKIT_FINGERPRINTS` names a file, a hash of each render is appended to it,
/// so that builds with and without `std` can be compared.
#[must_use = "nothing is tested until `check` is called"]
pub struct Conformance<T> {
    suite: Suite,
    subject: PhantomData<fn(T) -> T>,
}

impl<T: Processor + 'static> Conformance<T> {
    fn new(build: impl Fn(SampleRate) -> T + 'static, is_effect: bool, run: Run) -> Self {
        let build = Box::new(move |rate| Subject::new(build(rate), run));
        Self { suite: Suite::new(build, is_effect), subject: PhantomData }
    }

    fn action(action: impl Fn(&mut T) + 'static) -> Action {
        Box::new(move |subject| action(subject.get()))
    }

    /// For a mono source.
    pub fn source(build: impl Fn(SampleRate) -> T + 'static) -> Self
    where
        T: Source,
    {
        Self::new(build, false, |source, left, right| {
            source.get::<T>().render(left);
            right.copy_from_slice(left);
        })
    }

    /// For a stereo source.
    pub fn stereo_source(build: impl Fn(SampleRate) -> T + 'static) -> Self
    where
        T: StereoSource,
    {
        Self::new(build, false, |source, left, right| source.get::<T>().render(left, right))
    }

    /// For a mono effect, which is fed sines at 113, 467 and 1231 Hz, a sweep and noise.
    pub fn effect(build: impl Fn(SampleRate) -> T + 'static) -> Self
    where
        T: Effect,
    {
        Self::new(build, true, |effect, left, right| {
            effect.get::<T>().process(left);
            right.copy_from_slice(left);
        })
    }

    /// For a stereo effect, which is fed as a [mono one](Self::effect) is.
    pub fn stereo_effect(build: impl Fn(SampleRate) -> T + 'static) -> Self
    where
        T: StereoEffect,
    {
        Self::new(build, true, |effect, left, right| effect.get::<T>().process(left, right))
    }

    /// What makes it sound, such as a note on. It is done before the first frame.
    pub fn start(mut self, start: impl Fn(&mut T) + 'static) -> Self {
        self.suite.start = Self::action(start);
        self
    }

    /// What lets a source fall silent, such as a note off; `|_| ()` if it ends by itself.
    /// A source without this is taken to be endless.
    pub fn stop(mut self, stop: impl Fn(&mut T) + 'static) -> Self {
        self.suite.stop = Some(Self::action(stop));
        self
    }

    /// A setter, and two values far apart at both of which there is sound. Give a pitch as a
    /// control too, so that it is modulated.
    pub fn control(
        mut self,
        name: &'static str,
        range: RangeInclusive<f32>,
        set: impl Fn(&mut T, f32) + 'static,
    ) -> Self {
        let (from, to) = range.into_inner();
        let info = ParamInfo::new(name, from.min(to), from.max(to), from);
        self.suite.add(Control { info, set: Box::new(move |subject, x| set(subject.get(), x)) });
        self
    }

    /// Every parameter in its table, as a control over the whole range. A later
    /// [`control`](Self::control) with a parameter's key takes its place.
    pub fn params(mut self) -> Self
    where
        T: Parameters,
    {
        let mut subject = (self.suite.build)(RATE);
        for (index, info) in subject.get::<T>().params().enumerate() {
            let set = move |subject: &mut Subject, x| subject.get::<T>().set_param(index, x);
            self.suite.add(Control { info, set: Box::new(set) });
        }
        self
    }

    /// Narrows a parameter to the values that suit a render of [`seconds`](Self::seconds).
    #[track_caller]
    pub fn range(mut self, key: impl AsRef<str>, range: RangeInclusive<f32>) -> Self {
        let index = self.suite.index_of(key.as_ref());
        let info = &mut self.suite.controls[index].info;
        (info.min, info.max) = range.into_inner();
        (info.steps, info.choices) = (None, &[]);
        self
    }

    /// Leaves out a control that does not apply to this subject, such as a low-pass's gain.
    #[track_caller]
    pub fn without(mut self, key: impl AsRef<str>) -> Self {
        self.suite.controls.remove(self.suite.index_of(key.as_ref()));
        self
    }

    /// Something that may happen while it sounds, such as a retrigger.
    pub fn event(mut self, name: &'static str, event: impl Fn(&mut T) + 'static) -> Self {
        self.suite.events.push((name, Self::action(event)));
        self
    }

    /// How much to render for each check, if half a second does not suit the sound.
    pub fn seconds(mut self, seconds: f32) -> Self {
        self.suite.seconds = seconds;
        self
    }

    /// The lowest rate to compare, for a sound that lies above what 8 kHz can hold.
    pub fn lowest_rate_hz(mut self, hz: u32) -> Self {
        self.suite.lowest_rate_hz = hz;
        self
    }

    /// For noise, whose samples differ between rates: compares rates by looser statistics. A tone
    /// in the noise must still keep its pitch.
    pub fn random(mut self) -> Self {
        self.suite.is_random = true;
        self.noisy()
    }

    /// For a tone with some noise in it: allows for chance in the level of each band, and nowhere
    /// else.
    pub fn noisy(mut self) -> Self {
        self.suite.has_noise = true;
        self
    }

    /// Runs every check, and panics with a list of the broken promises.
    #[track_caller]
    pub fn check(self) {
        check(&self.suite, type_name::<T>());
    }
}

#[track_caller]
fn check(suite: &Suite, subject: &str) {
    let mut verdicts = Vec::from([
        suite.is_real_time_safe_and_repeatable(subject),
        suite.resets(),
        suite.never_runs_away(),
        suite.recovers(),
        suite.ends_in_silence(),
        suite.starts_smoothly(),
    ]);
    verdicts.extend(suite.is_rate_independent());
    for control in &suite.controls {
        for change in control.changes() {
            verdicts.push(suite.acts(control, change));
            verdicts.push(suite.changes_smoothly(control, change));
            verdicts.push(suite.never_bursts(control, change));
        }
    }
    let stop = suite.stop.iter().map(|stop| ("stop", stop));
    let events = suite.events.iter().map(|(name, event)| (*name, event)).chain(stop);
    verdicts.extend(events.map(|(name, event)| suite.happens_smoothly(name, event)));
    let faults: Vec<_> = verdicts.into_iter().filter_map(Result::err).collect();
    assert!(faults.is_empty(), "{subject} does not conform:\n- {}", faults.join("\n- "));
}

impl<T> fmt::Debug for Conformance<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Conformance<{}>", type_name::<T>())
    }
}

#[cfg(test)]
mod tests;
