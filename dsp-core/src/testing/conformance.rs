//! One test of the five promises, for any source or effect.

use super::script::{Audio, Cue, Run};
use super::{RATE, Spectrum, assert_no_alloc, fingerprint, max_step, on_each_simd_level};
use crate::prelude::*;
use core::{any::type_name, fmt, ops::RangeInclusive};
use std::{boxed::Box, format, io::Write, vec::Vec};

const BLOCK: &[usize] = &[64];
const BAD_VALUES: [f32; 8] =
    [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 0.0, -1.0, 1e-30, 1e30, -1e30];
/// A change may move its first sample by this share of the peak. A jump moves it by far more.
const CLICK: f32 = 0.05;
const LONGEST_TAIL_S: f32 = 120.0;

type Action<T> = Box<dyn Fn(&mut T)>;
type Setter<T> = Box<dyn Fn(&mut T, f32)>;

struct Control<T> {
    name: &'static str,
    range: RangeInclusive<f32>,
    set: Setter<T>,
}

/// Checks the five promises of a [`Processor`]. Say how to build and play it, then
/// [`check`](Self::check).
///
/// ```
/// use dsp_core::{combinator::Gain, testing::Conformance};
///
/// Conformance::effect(|rate| Gain::new(rate, 0.5))
///     .control("gain", 0.1..=1.0, Gain::set_gain)
///     .check();
/// ```
///
/// If the variable `DSPKIT_FINGERPRINTS` names a file, a hash of each render is appended to it,
/// so that builds with and without `std` can be compared.
#[must_use = "nothing is tested until `check` is called"]
pub struct Conformance<T> {
    build: Box<dyn Fn(SampleRate) -> T>,
    run: Run<T>,
    is_effect: bool,
    start: Action<T>,
    stop: Option<Action<T>>,
    controls: Vec<Control<T>>,
    events: Vec<(&'static str, Action<T>)>,
    seconds: f32,
    lowest_rate_hz: u32,
    is_random: bool,
}

impl<T: Processor + 'static> Conformance<T> {
    fn new(build: impl Fn(SampleRate) -> T + 'static, is_effect: bool, run: Run<T>) -> Self {
        Self {
            build: Box::new(build),
            run,
            is_effect,
            start: Box::new(|_| ()),
            stop: None,
            controls: Vec::new(),
            events: Vec::new(),
            seconds: 0.5,
            lowest_rate_hz: SampleRate::MIN.get(),
            is_random: false,
        }
    }

    /// For a mono source.
    pub fn source(build: impl Fn(SampleRate) -> T + 'static) -> Self
    where
        T: Source,
    {
        Self::new(build, false, |source, left, right| {
            source.render(left);
            right.copy_from_slice(left);
        })
    }

    /// For a stereo source.
    pub fn stereo_source(build: impl Fn(SampleRate) -> T + 'static) -> Self
    where
        T: StereoSource,
    {
        Self::new(build, false, T::render)
    }

    /// For a mono effect, which is fed sines at 113, 467 and 1231 Hz.
    pub fn effect(build: impl Fn(SampleRate) -> T + 'static) -> Self
    where
        T: Effect,
    {
        Self::new(build, true, |effect, left, right| {
            effect.process(left);
            right.copy_from_slice(left);
        })
    }

    /// For a stereo effect, which is fed sines at 113, 467 and 1231 Hz.
    pub fn stereo_effect(build: impl Fn(SampleRate) -> T + 'static) -> Self
    where
        T: StereoEffect,
    {
        Self::new(build, true, T::process)
    }

    /// What makes it sound, such as a note on. It is done before the first frame.
    pub fn start(mut self, start: impl Fn(&mut T) + 'static) -> Self {
        self.start = Box::new(start);
        self
    }

    /// What lets a source fall silent, such as a note off; `|_| ()` if it ends by itself.
    /// A source without this is taken to be endless.
    pub fn stop(mut self, stop: impl Fn(&mut T) + 'static) -> Self {
        self.stop = Some(Box::new(stop));
        self
    }

    /// A setter, and two values far apart at both of which there is sound.
    pub fn control(
        mut self,
        name: &'static str,
        range: RangeInclusive<f32>,
        set: impl Fn(&mut T, f32) + 'static,
    ) -> Self {
        self.controls.push(Control { name, range, set: Box::new(set) });
        self
    }

    /// Something that may happen while it sounds, such as a retrigger.
    pub fn event(mut self, name: &'static str, event: impl Fn(&mut T) + 'static) -> Self {
        self.events.push((name, Box::new(event)));
        self
    }

    /// How much to render for each check, if half a second does not suit the sound.
    pub fn seconds(mut self, seconds: f32) -> Self {
        self.seconds = seconds;
        self
    }

    /// The lowest rate to compare, for a sound that lies above what 8 kHz can hold.
    pub fn lowest_rate_hz(mut self, hz: u32) -> Self {
        self.lowest_rate_hz = hz;
        self
    }

    /// For noise, whose samples differ between rates: compares rates by looser statistics.
    pub fn random(mut self) -> Self {
        self.is_random = true;
        self
    }

    /// Runs every check, and panics at the first broken promise.
    pub fn check(self) {
        self.is_real_time_safe_and_repeatable();
        self.resets();
        self.is_rate_independent();
        self.recovers();
        self.ends_in_silence();
        self.never_clicks();
    }

    fn frames(&self) -> usize {
        RATE.frames(self.seconds) as usize
    }

    /// An effect's input, which for a source is something to overwrite.
    fn input(&self) -> Audio {
        Audio::probe(RATE, self.frames())
    }

    fn play(&self, subject: &mut T, mut audio: Audio, cues: &[Cue<T>], blocks: &[usize]) -> Audio {
        assert_no_alloc(|| audio.play(subject, self.run, cues, blocks));
        audio
    }

    fn play_new(&self, audio: &Audio, cues: &[Cue<T>]) -> Audio {
        self.play(&mut (self.build)(RATE), audio.clone(), cues, BLOCK)
    }

    fn started(&self) -> Vec<Cue<'_, T>> {
        Vec::from([(0, Box::new(&self.start) as _)])
    }

    /// The start, each control to both ends, each event and the stop, spread over the render.
    fn performance(&self) -> Vec<Cue<'_, T>> {
        let mut cues = self.started();
        for Control { range, set, .. } in &self.controls {
            for value in [*range.start(), *range.end()] {
                cues.push((0, Box::new(move |subject| set(subject, value))));
            }
        }
        let events = self.events.iter().map(|event| &event.1).chain(&self.stop);
        cues.extend(events.map(|event| (0, Box::new(event) as _)));
        let gap = (self.frames() / (cues.len() + 1)) | 1;
        cues.iter_mut().enumerate().for_each(|(index, cue)| cue.0 = index * gap);
        cues
    }

    fn is_real_time_safe_and_repeatable(&self) {
        let (input, cues) = (self.input(), self.performance());
        let reference = self.play_new(&input, &cues);
        assert!(reference.peak() > 1e-4, "it makes no sound");
        for blocks in [&[1][..], &[37], &[1024], &[0, 3, 200, 0, 8, 65, 5000]] {
            let audio = self.play(&mut (self.build)(RATE), input.clone(), &cues, blocks);
            assert_eq!(audio.first_difference(&reference), None, "blocks of {blocks:?} differ");
        }
        on_each_simd_level(|| {
            let difference = self.play_new(&input, &cues).first_difference(&reference);
            assert_eq!(difference, None, "{} differs", crate::simd::name());
        });
        let mut uneven = [[0.0; 9]; 2];
        let [left, right] = &mut uneven;
        let is_stereo = reference.0[0] != reference.0[1];
        (self.run)(&mut (self.build)(RATE), left, &mut right[..if is_stereo { 4 } else { 9 }]);
        record(type_name::<T>(), fingerprint(&reference.0.concat()));
    }

    fn resets(&self) {
        let (input, started, performance) = (self.input(), self.started(), self.performance());
        let after_reset = |subject: &mut T| {
            assert_no_alloc(|| subject.reset());
            self.play(subject, input.clone(), &started, BLOCK)
        };
        let mut subject = (self.build)(RATE);
        let first = self.play(&mut subject, input.clone(), &started, BLOCK);
        assert_eq!(after_reset(&mut subject).first_difference(&first), None, "reset keeps sound");

        // Two with the same settings and different pasts are alike after a reset.
        let [mut played, mut only_set] = [(); 2].map(|()| (self.build)(RATE));
        self.play(&mut played, input.clone(), &performance, BLOCK);
        performance.iter().for_each(|(_, action)| action(&mut only_set));
        let difference = after_reset(&mut played).first_difference(&after_reset(&mut only_set));
        assert_eq!(difference, None, "reset keeps a glide or a past event");
    }

    /// Level, centroid and mean time of the band that every rate can hold.
    fn character(&self, rate_hz: u32) -> [f64; 3] {
        const SLICES: usize = 32;
        let rate = SampleRate::new(rate_hz).expect("the rate is supported");
        let mut subject = (self.build)(rate);
        assert_eq!(subject.sample_rate(), rate);
        let (frames, latency) = (rate.frames(self.seconds) as usize, subject.latency_frames());
        let audio =
            self.play(&mut subject, Audio::probe(rate, frames + latency), &self.started(), BLOCK);

        // Windows overlap eightfold and reach past both ends, so each sample counts alike.
        let hop = frames / SLICES;
        let padding = std::vec![0.0; 8 * hop];
        let band = 0.0..0.25 * f64::from(self.lowest_rate_hz);
        let [mut power, mut hz, mut time] = [0.0; 3];
        for channel in &audio.0 {
            let padded = [&padding, &channel[latency..], &padding].concat();
            for slice in 0..SLICES + 8 {
                let spectrum = Spectrum::new(rate, &padded[slice * hop..][..8 * hop]);
                let weight = 10_f64.powf(spectrum.band_db(band.clone()) / 10.0);
                if weight > 0.0 {
                    power += weight;
                    hz += weight * spectrum.centroid_hz(band.clone());
                    time += weight * slice as f64 / SLICES as f64;
                }
            }
        }
        [10.0 * power.log10(), hz / power, time / power]
    }

    fn is_rate_independent(&self) {
        let slack = if self.is_random { 3.0 } else { 1.0 };
        let [level_db, centroid_hz, time] = self.character(RATE.get());
        for rate_hz in [self.lowest_rate_hz, 44_100, SampleRate::MAX.get()] {
            let got = self.character(rate_hz);
            assert!(
                (got[0] - level_db).abs() < 0.75 * slack
                    && (got[1] / centroid_hz - 1.0).abs() < 0.08 * slack
                    && (got[2] - time).abs() < 0.02 * slack,
                "level, centroid and time are {got:.3?} at {rate_hz} Hz, \
                 and {:.3?} at 48 kHz",
                [level_db, centroid_hz, time]
            );
        }
    }

    fn recovers(&self) {
        let input = self.input();
        let assert_recovered = |audio: Audio, from: usize, cause: &str| {
            let mut later = audio.0.iter().flat_map(|channel| &channel[from..]);
            assert!(later.clone().all(|x| x.is_finite()), "not finite after {cause}");
            assert!(later.any(|&x| x != 0.0), "silent after {cause}");
        };
        for bad in BAD_VALUES {
            for Control { name, range, set } in &self.controls {
                let mut cues = self.started();
                let good = self.frames() / 4;
                cues.push((100, Box::new(move |subject| set(subject, bad))));
                cues.push((good, Box::new(|subject| set(subject, *range.end()))));
                cues.push((good, Box::new(&self.start)));
                let audio = self.play_new(&input, &cues);
                assert!(audio.samples().all(f32::is_finite), "not finite with {name} = {bad}");
                assert_recovered(audio, good + 64, &format!("{name} = {bad}"));
            }
            if self.is_effect {
                let mut spoilt = input.clone();
                spoilt.0.iter_mut().for_each(|channel| channel[200..203].fill(bad));
                let audio = self.play_new(&spoilt, &self.started());
                assert_recovered(audio, 320, &format!("a sample of {bad}"));
            }
        }
    }

    fn ends_in_silence(&self) {
        if !self.is_effect && self.stop.is_none() {
            return;
        }
        let mut subject = (self.build)(RATE);
        self.play(&mut subject, self.input(), &self.started(), BLOCK);
        self.stop.iter().for_each(|stop| stop(&mut subject));
        let step = 256;
        for _ in 0..RATE.frames(LONGEST_TAIL_S) as usize / step {
            let was_idle = subject.is_idle();
            let frames = if was_idle { self.frames() } else { step };
            let tail = self.play(&mut subject, Audio::silence(frames), &[], BLOCK);
            assert!(!tail.samples().any(f32::is_subnormal), "the tail has subnormal floats");
            if was_idle {
                return assert_eq!(tail.peak(), 0.0, "it sounds while it says that it is idle");
            }
        }
        panic!("the tail never ends");
    }

    /// Renders with and without `change`, and looks at the first sample that differs.
    fn assert_smooth(&self, name: &str, prepare: &dyn Fn(&mut T), change: &dyn Fn(&mut T)) {
        let input = self.input();
        let prepared = || {
            let mut cues = self.started();
            cues.insert(0, (0, Box::new(|subject: &mut T| (prepare(subject), subject.reset()).1)));
            cues
        };
        let plain = self.play_new(&input, &prepared());
        let latency = (self.build)(RATE).latency_frames();
        // The middle of five tries, since a change may shift a saw's edge, which is no click.
        let mut jumps = [53, 31, 17, 11, 7].map(|share| {
            let (mut cues, at) = (prepared(), self.frames() / share);
            cues.push((at, Box::new(change)));
            let changed = self.play_new(&input, &cues);
            let Some(frame) = changed.first_difference(&plain) else { return 0.0 };
            let jump = changed.distance(&plain, frame);
            // A square shows a new pitch only at its next edge.
            let is_own_edge = frame > at + latency && jump < max_step(&plain.0[0]);
            if is_own_edge { 0.0 } else { jump / changed.peak().max(plain.peak()) }
        });
        jumps.sort_by(f32::total_cmp);
        assert!(jumps[2] < CLICK, "{name} clicks: it jumps by {jumps:?} of the peak");
    }

    fn never_clicks(&self) {
        let audio = self.play_new(&self.input(), &self.started());
        let first = audio.distance(&Audio::silence(1), 0);
        // Lasting noise jumps on every sample, and so may on its first.
        let usual = if self.is_random { max_step(&audio.0[0][self.frames() / 2..]) } else { 0.0 };
        assert!(first < usual.max(CLICK * audio.peak()), "it starts with a jump of {first}");
        for Control { name, range, set } in &self.controls {
            for (from, to) in [(*range.start(), *range.end()), (*range.end(), *range.start())] {
                self.assert_smooth(name, &|subject| set(subject, from), &|subject| {
                    set(subject, to)
                });
            }
        }
        let stop = self.stop.iter().map(|stop| ("stop", stop));
        for (name, event) in self.events.iter().map(|(name, event)| (*name, event)).chain(stop) {
            self.assert_smooth(name, &|_| (), event);
        }
    }
}

impl<T> fmt::Debug for Conformance<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Conformance<{}>", type_name::<T>())
    }
}

fn record(subject: &str, hash: u64) {
    if let Some(path) = std::env::var_os("DSPKIT_FINGERPRINTS") {
        let line =
            format!("{} {subject} {hash:016x}\n", std::thread::current().name().unwrap_or(""));
        let file = std::fs::OpenOptions::new().create(true).append(true).open(path);
        file.and_then(|mut file| file.write_all(line.as_bytes())).expect("the hash is written");
    }
}
