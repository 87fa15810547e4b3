//! Every source with both a length and a latency counts its `remaining_frames` by one rule.

use dspkit::arrange::{Preset, Track};
use dspkit::gesture::{Context, CueSheet, Moment, Registry};
use dspkit::life::{Ecosystem, Phonation, Placement, Scenario, Species};
use dspkit::{block, prelude::*};

const RATE: SampleRate = SampleRate::MIN;

/// Checks the rule, and returns the length.
#[track_caller]
fn length_of(mut source: impl StereoSource) -> u64 {
    let (frames, latency) = (source.remaining_frames().unwrap(), source.latency_frames() as u64);
    let mut peak_of_next = |frames: u64| {
        let [mut left, mut right] = [0; 2].map(|_| vec![0.0; frames as usize]);
        source.render(&mut left, &mut right);
        (block::peak(&left).max(block::peak(&right)), source.remaining_frames(), source.is_idle())
    };
    assert!(latency > 0);
    assert!(matches!(peak_of_next(frames - 1), (0.01.., Some(1), _)));
    assert!(matches!(peak_of_next(1), (_, Some(0), _)));
    peak_of_next(latency);
    assert_eq!(peak_of_next(4000), (0.0, Some(0), true));
    frames
}

#[test]
fn a_track_is_as_long_as_its_bars() {
    let mut preset = Preset::acid().groove(1);
    preset.bpm = 120.0;
    assert_eq!(length_of(Track::new(RATE, &preset, Seed(1)).unwrap()), RATE.frames(2.0));
}

#[test]
fn a_timeline_is_as_long_as_its_sheet() {
    let moments = [Moment::new("MOVE", 0.25, Context::new(0.5, 0.5))];
    let sheet = || CueSheet::new(moments.clone(), &Registry::built_in(), Seed(1)).unwrap();
    let frames = RATE.frames(sheet().seconds());
    assert_eq!(length_of(sheet().into_timeline(RATE)), frames);
    assert_eq!(length_of(sheet().into_stream(RATE)), frames);
}

#[test]
fn an_ecosystem_outlasts_its_scenario_until_its_agents_have_faded() {
    let mut scenario = Scenario::new();
    let held = Species::sine().with_phonation(Phonation::Hold);
    scenario.create(&held, 1, Placement::at(220.0)).unwrap();
    scenario.wait(0.5).unwrap();
    assert!(length_of(Ecosystem::new(RATE, &scenario, Seed(1)).unwrap()) > RATE.frames(0.5));
}
