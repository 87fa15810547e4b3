//! The stopwatch.

use cpu_time::ThreadTime;
use std::fmt;

/// The block lengths at which a kernel is timed. Everything else is timed at the last.
pub const BLOCK_LENGTHS: [usize; 3] = [1, 16, 64];

const BATCH_S: f64 = 0.001;
/// For each path of each contender.
const TOTAL_S: f64 = 0.2;
const LEAST_ROUNDS: usize = 3;
/// A contender must sound within so many units of its work.
const PATIENCE: f64 = 1e6;

/// Makes so many calls in blocks of so many frames, and returns a sample of the last.
type Path<'a> = Box<dyn FnMut(usize, usize) -> f32 + 'a>;

/// Something to time, by one way or several, of which the fastest counts.
pub struct Work<'a> {
    paths: Vec<Path<'a>>,
    units: f64,
    takes_any_length: bool,
    must_sound: bool,
}

impl<'a> Work<'a> {
    /// `call` does `units` of work, mostly frames, and returns a sample of what it made. It must
    /// pass its output to `black_box`.
    pub fn new(units: usize, mut call: impl FnMut() -> f32 + 'a) -> Self {
        Self { takes_any_length: false, ..Self::in_blocks(units, move |_| call()) }
    }

    /// As [`new`](Self::new), for a `call` that cuts its work into blocks of the length it is given.
    pub fn in_blocks(units: usize, mut call: impl FnMut(usize) -> f32 + 'a) -> Self {
        let path = Box::new(move |calls, frames| (0..calls).fold(0.0, |_, _| call(frames)));
        Self { paths: vec![path], units: units as f64, takes_any_length: true, must_sound: true }
    }

    /// Work that makes no sound: a meter, or an effect at rest.
    pub fn without_sound(units: usize, mut call: impl FnMut() + 'a) -> Self {
        let silent = move || {
            call();
            0.0
        };
        Self { must_sound: false, ..Self::new(units, silent) }
    }

    /// Adds another way to do the same units of work.
    pub fn or(mut self, other: Self) -> Self {
        assert_eq!(self.units, other.units);
        self.paths.extend(other.paths);
        self
    }

    /// Times it only in the longest blocks.
    pub fn whole_blocks(self) -> Self {
        Self { takes_any_length: false, ..self }
    }

    /// The same work with `calls` of its calls to a call, to match a contender whose call is long.
    /// The best of many short batches would be flattered beside the best of a few long ones.
    pub fn batched(self, calls: usize) -> Self {
        let batch = |mut path: Path<'a>| Box::new(move |n, frames| path(n * calls, frames)) as Path;
        Self {
            paths: self.paths.into_iter().map(batch).collect(),
            units: self.units * calls as f64,
            ..self
        }
    }

    /// How many units a call does.
    pub fn units(&self) -> f64 {
        self.units
    }

    /// Whether it can work in blocks of `frames`.
    pub fn takes(&self, frames: usize) -> bool {
        self.takes_any_length || frames == crate::work::BLOCK
    }

    /// Calls its first path.
    pub fn run(&mut self, calls: usize, frames: usize) {
        self.paths[0](calls, frames);
    }

    /// Silence is cheap, so a benchmark of it would mean nothing.
    pub(crate) fn assert_it_sounds(&mut self, name: &str) {
        let tries = (PATIENCE / self.units) as usize + 2;
        let sounds = |path: &mut Path| {
            (0..tries).any(|_| (1e-9..1e9).contains(&path(1, crate::work::BLOCK).abs()))
        };
        assert!(!self.must_sound || self.paths.iter_mut().all(sounds), "{name} is silent");
    }
}

impl fmt::Debug for Work<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Work").field("units", &self.units).finish_non_exhaustive()
    }
}

/// The nanoseconds that each contender takes for a unit of its work, in blocks of `frames`.
pub fn race(contenders: &mut [Work], frames: usize) -> Vec<f64> {
    let seconds = |path: &mut Path, calls| {
        let start = ThreadTime::now();
        path(calls, frames);
        start.elapsed().as_secs_f64()
    };
    let (mut best, mut runners) = (vec![f64::INFINITY; contenders.len()], Vec::new());
    for (index, work) in contenders.iter_mut().enumerate() {
        for path in &mut work.paths {
            let calls = (0..)
                .map(|doublings| 1 << doublings)
                .find(|&calls| seconds(path, calls) >= BATCH_S)
                .unwrap_or(1);
            runners.push((index, path, calls, calls as f64 * work.units));
        }
    }
    let (start, mut rounds) = (ThreadTime::now(), 0);
    while rounds < LEAST_ROUNDS || start.elapsed().as_secs_f64() < TOTAL_S * runners.len() as f64 {
        for (index, path, calls, units) in &mut runners {
            best[*index] = best[*index].min(1e9 * seconds(path, *calls) / *units);
        }
        rounds += 1;
    }
    best
}
