//! What holds for a timeline at any rate, in any order of its gestures and any cut into blocks.

use approx::assert_abs_diff_eq;
use dsp_core::{prelude::*, testing::render_stereo};
use dsp_gesture::{Context, Gesture, Registry, Timeline};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

fn config() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(0);
    ProptestConfig { cases: 12, rng_seed, failure_persistence: None, ..Default::default() }
}

fn rate() -> impl Strategy<Value = SampleRate> {
    let [min, max] = [SampleRate::MIN, SampleRate::MAX].map(SampleRate::get);
    prop_oneof![Just(min), Just(max), min..=max].prop_map(|hz| SampleRate::new(hz).unwrap())
}

/// Each gesture's start, and its seed.
fn cues() -> impl Strategy<Value = Vec<(f64, u64)>> {
    vec((0.0..0.1, any::<u64>()), 1..5)
}

fn timeline(rate: SampleRate, cues: &[(f64, u64)]) -> Timeline {
    let mut archetype = Registry::built_in().get("PAWN_ADVANCE").unwrap().clone();
    archetype.duration_base = 0.1;
    let mut timeline = Timeline::new(rate);
    for &(start_s, seed) in cues {
        let gesture = Gesture::new(rate, &archetype, Context::new(0.5, 0.5), Seed(seed));
        timeline.add(start_s, gesture.unwrap()).unwrap();
    }
    timeline
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_cut_into_blocks_gives_the_same_bits(
        rate in rate(),
        cues in cues(),
        cuts in vec(1..300_usize, 1..8),
    ) {
        let expected = render_stereo(&mut timeline(rate, &cues), 0.25);
        let (mut timeline, mut cuts) = (timeline(rate, &cues), cuts.iter().cycle());
        let ([mut left, mut right], mut done) = (expected.clone().map(|x| vec![0.0; x.len()]), 0);
        while done < left.len() {
            let end = left.len().min(done + cuts.next().unwrap());
            timeline.render(&mut left[done..end], &mut right[done..end]);
            done = end;
        }
        prop_assert!([left, right] == expected);
    }

    #[test]
    fn the_order_in_which_gestures_are_added_does_not_count(
        rate in rate(),
        (cues, shuffled) in cues()
            .prop_flat_map(|cues| (Just(cues.clone()), Just(cues).prop_shuffle())),
    ) {
        let [a, b] = [cues, shuffled].map(|cues| render_stereo(&mut timeline(rate, &cues), 0.25));
        assert_abs_diff_eq!(a.concat()[..], b.concat()[..], epsilon = 1e-6);
    }
}
