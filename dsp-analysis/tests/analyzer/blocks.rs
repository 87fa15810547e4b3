//! No answer depends on how the audio is cut into blocks.

use crate::music::{RATE_HZ, noise};
use crate::sameness::{assert_same_music, groove};
use approx::assert_abs_diff_eq;
use dsp_analysis::meter::{Meter, Reading};
use dsp_analysis::{Analyzer, Report};
use dsp_core::SampleRate;
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use std::{ops::Range, sync::LazyLock};

/// The same 12 cases on every run, and no file of failures.
fn seeded() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases: 12, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Lengths of blocks, from none to many thousands of frames. The last keeps a cycle of them going.
fn lengths() -> impl Strategy<Value = Vec<usize>> {
    let some = vec(prop_oneof![0..4_usize, 0..300_usize, 0..20_000_usize], 0..8);
    (some, 30..3000_usize).prop_map(|(some, last)| [some, vec![last]].concat())
}

/// The ranges that cut `frames` into blocks of `lengths`, over and over.
fn blocks(frames: usize, lengths: &[usize]) -> impl Iterator<Item = Range<usize>> {
    lengths.iter().cycle().scan(0, move |end, length| {
        let start = std::mem::replace(end, frames.min(*end + length));
        (start < frames).then_some(start..*end)
    })
}

/// The figures that are sums, whose rounding depends on where a block ends.
fn sums(reading: &Reading) -> Vec<f32> {
    let levels = reading.sections.iter().chain([&reading.levels]);
    let levels = levels.flat_map(|l| [Some(l.mono_rms), l.correlation, l.width]).flatten();
    levels.chain([reading.rms, reading.dc]).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_meters_read_the_same(
        hz in SampleRate::MIN.get()..=SampleRate::MAX.get(),
        (channels, section_s) in (1..=6_u64, 0.01..0.59),
        lengths in lengths(),
    ) {
        let rate = SampleRate::new(hz)?;
        let frames = rate.frames(0.6) as usize;
        let planes: Vec<_> = (0..channels).map(|seed| noise(seed, frames)).collect();
        let [whole, cut] = [&[frames][..], &lengths].map(|lengths| {
            let mut meter = Meter::new(rate, planes.len()).with_sections([0.0, section_s]);
            for block in blocks(frames, lengths) {
                meter.push(&Vec::from_iter(planes.iter().map(|plane| &plane[block.clone()])));
            }
            meter.reading()
        });
        let exact = |r: &Reading| (r.frames, r.peak, r.true_peak_db, r.band_levels_db);
        prop_assert_eq!(exact(&cut), exact(&whole));
        assert_abs_diff_eq!(cut.lufs.unwrap(), whole.lufs.unwrap(), epsilon = 1e-5);
        assert_abs_diff_eq!(sums(&cut)[..], sums(&whole)[..], epsilon = 1e-6);
    }

    #[test]
    fn the_analyser_hears_the_same_music(lengths in lengths()) {
        static SONG: LazyLock<(Vec<f32>, Report)> = LazyLock::new(|| {
            let song = groove(RATE_HZ);
            (song.samples.clone(), song.report())
        });
        let (samples, whole) = &*SONG;
        let mut analyzer = Analyzer::new(RATE_HZ, 1)?;
        blocks(samples.len(), &lengths).for_each(|block| analyzer.push(&[&samples[block]]));
        let cut = analyzer.finish();
        assert_same_music(&cut, whole);
        prop_assert_eq!(&cut.beats_s, &whole.beats_s);
    }
}
