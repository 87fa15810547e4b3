//! What is heard does not depend on how the audio is cut into blocks.

use dsp_core::{SampleRate, Seed, testing::sine};
use dsp_psychoacoustics::{HearingConfig, Listener, ScoreMeter};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use std::ops::Range;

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

/// A rate, and a fifth of a second of a tone in noise.
fn audio() -> impl Strategy<Value = (SampleRate, Vec<f32>)> {
    (SampleRate::MIN.get()..=SampleRate::MAX.get(), 100.0..3000.0).prop_map(|(rate_hz, hz)| {
        let (rate, mut rng) = (SampleRate::new(rate_hz).unwrap(), Seed(0).rng());
        (rate, sine(rate, hz, 0.3, 0.2).iter().map(|x| x + 0.01 * rng.normal()).collect())
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_listener_ends_with_the_same_landscape((rate, audio) in audio(), lengths in lengths()) {
        let mut whole = Listener::new(rate, &HearingConfig::default())?;
        let mut cut = whole.clone();
        let hops: usize = blocks(audio.len(), &lengths).map(|b| cut.listen(&audio[b])).sum();
        prop_assert_eq!(hops, whole.listen(&audio));
        prop_assert!(!whole.landscape().partials().is_empty());
        prop_assert!(cut.landscape() == whole.landscape());
    }

    #[test]
    fn a_score_meter_gives_the_same_score((rate, audio) in audio(), lengths in lengths()) {
        let mut whole = ScoreMeter::new(rate);
        let mut cut = whole.clone();
        whole.listen(&audio);
        blocks(audio.len(), &lengths).for_each(|block| cut.listen(&audio[block]));
        prop_assert_eq!(cut.score().unwrap(), whole.score().unwrap());
    }
}
