//! The stopwatch.

use cpu_time::ThreadTime;
use std::fmt;

const BATCH_S: f64 = 0.001;
const TOTAL_S: f64 = 0.6;
const LEAST_ROUNDS: usize = 3;

/// Something to time: a closure, and how many units (mostly frames) one call of it does.
pub struct Work<'a> {
    repeat: Box<dyn FnMut(usize) + 'a>,
    units: f64,
}

impl<'a> Work<'a> {
    /// `call` does `units` of work each time. It must pass its output to `black_box`.
    pub fn new(units: usize, mut call: impl FnMut() + 'a) -> Self {
        Self { repeat: Box::new(move |calls| (0..calls).for_each(|_| call())), units: units as f64 }
    }

    /// The same work with `calls` of its calls to a call, to match a contender whose call is long.
    /// The best of many short batches would be flattered beside the best of a few long ones.
    pub fn batched(mut self, calls: usize) -> Self {
        Self {
            repeat: Box::new(move |n| (self.repeat)(n * calls)),
            units: self.units * calls as f64,
        }
    }

    fn seconds(&mut self, calls: usize) -> f64 {
        let start = ThreadTime::now();
        (self.repeat)(calls);
        start.elapsed().as_secs_f64()
    }

    fn calls_in_a_batch(&mut self) -> usize {
        let mut calls = 1;
        while self.seconds(calls) < BATCH_S {
            calls *= 2;
        }
        calls
    }
}

impl fmt::Debug for Work<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Work").field("units", &self.units).finish_non_exhaustive()
    }
}

/// The nanoseconds that each contender takes for a unit of its work.
pub fn race<const N: usize>(mut contenders: [Work; N]) -> [f64; N] {
    let calls = contenders.each_mut().map(Work::calls_in_a_batch);
    let mut best = [f64::INFINITY; N];
    let (start, mut rounds) = (ThreadTime::now(), 0);
    while rounds < LEAST_ROUNDS || start.elapsed().as_secs_f64() < TOTAL_S {
        for ((work, calls), best) in contenders.iter_mut().zip(calls).zip(&mut best) {
            *best = best.min(1e9 * work.seconds(calls) / (calls as f64 * work.units));
        }
        rounds += 1;
    }
    best
}
