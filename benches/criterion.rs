//! The same kernels by themselves, under criterion: with statistics, and baselines to compare with.
//!
//! `cargo bench -p dspkit-benches --bench criterion -- ladder --save-baseline before`

mod kernels;

use criterion::{BenchmarkId, Criterion, Throughput};
use dspkit_benches::{BLOCK_LENGTHS, Table};
use std::time::{Duration, Instant};

fn main() {
    let brief = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500));
    let mut criterion = brief.configure_from_args();
    kernels::rows(&Table::for_each(|name, mut ours| {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Elements(ours.units() as u64));
        for frames in
            BLOCK_LENGTHS.into_iter().filter(|&frames| ours.takes(frames)).collect::<Vec<_>>()
        {
            group.bench_function(BenchmarkId::new("blocks of", frames), |bencher| {
                bencher.iter_custom(|calls| {
                    let start = Instant::now();
                    ours.run(calls as usize, frames);
                    start.elapsed()
                });
            });
        }
    }));
    criterion.final_summary();
}
