//! Whole engines as sources of a mixer.

use dsp_core::testing::{RATE, assert_no_alloc, render_stereo};
use dspkit::arrange::{Preset, Track};
use dspkit::gesture::{Context, CueSheet, Moment, Registry, Timeline};
use dspkit::mix::{BusId, Mixer, Strip};
use dspkit::{block, prelude::*};

const FRAMES: usize = 24_000;

fn track() -> Track {
    Track::new(RATE, &Preset::acid().groove(1), Seed(7)).unwrap()
}

fn timeline() -> Timeline {
    let moments = [Moment::new("MOVE", 0.1, Context::default())];
    CueSheet::new(moments, &Registry::built_in(), Seed(7)).unwrap().into_timeline(RATE)
}

/// The start of the left side, with the latency trimmed.
fn start_of(source: &mut impl StereoSource) -> Vec<f32> {
    let [left, _] = render_stereo(source, 0.6);
    left[source.latency_frames()..][..FRAMES].to_vec()
}

#[test]
fn a_track_and_a_timeline_are_summed_in_step_and_end_by_themselves() {
    let (mut mixer, mut remote) = Mixer::with_master(RATE, 2, Strip::new()).unwrap();
    remote.play(BusId::MASTER, track()).unwrap();
    remote.play(BusId::MASTER, timeline()).unwrap();
    let mut sum = start_of(&mut track());
    block::add(&mut sum, &start_of(&mut timeline()));
    let mixed = start_of(&mut mixer);
    assert!(mixed.iter().zip(sum).all(|(mixed, sum)| (mixed - sum).abs() < 1e-12));

    let blocks = track().remaining_frames().unwrap() / 4800 + 10;
    assert_no_alloc(|| (0..blocks).for_each(|_| mixer.render(&mut [0.0; 4800], &mut [0.0; 4800])));
    assert_eq!(remote.source_count(), 0);
}
