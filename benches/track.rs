//! Whole tracks, mixed and mastered on one thread, beside fundsp's stereo reverb alone.

use dspkit::arrange::{Preset, Track};
use dspkit::prelude::*;
use dspkit::testing::peak_heap_bytes;
use dspkit_benches::{Row, Table, Work, work};
use std::hint::black_box;

/// About a bar at these tempos.
const BAR_FRAMES: usize = 88_000;

fn looping(preset: &Preset) -> Track {
    let mut track = Track::new(SampleRate::new(48_000).unwrap(), preset, Seed(7)).unwrap();
    track.set_looping(true);
    track
}

/// Each run plays a whole bar in blocks of `block` frames, since a bar's steps differ in cost.
fn bars<'a>(mut track: Track, block: usize) -> Work<'a> {
    let blocks = track.sample_rate().frames(track.score().bar_s(1)) as usize / block;
    let (mut left, mut right) = (vec![0.0; block], vec![0.0; block]);
    Work::new(blocks * block, move || {
        (0..blocks).for_each(|_| track.render(black_box(&mut left), black_box(&mut right)));
        left[0]
    })
}

fn beside_reverb(ours: Work) -> Row {
    let reverb = fundsp::prelude32::reverb_stereo(10.0, 2.0, 0.5);
    let bar = work::fundsp(reverb, &[work::input(); 2]).batched(BAR_FRAMES / work::BLOCK);
    Row::new(ours).against("fundsp reverb_stereo", bar)
}

fn main() {
    let table = Table::new("Tracks", "frame");
    for preset in Preset::built_ins() {
        let (name, groove) = (preset.name.clone(), preset.groove(16));
        table.row(&format!("{name}: fullest groove"), || {
            let track = looping(&groove);
            let parts = track.score().parts.iter().filter(|line| !line.notes.is_empty()).count();
            beside_reverb(bars(track, work::BLOCK)).quality(format!("{parts} parts"))
        });
    }
    let dense = Preset::hardgroove().groove(16);
    table.row("hardgroove in blocks of 512", || beside_reverb(bars(looping(&dense), 512)));

    let solo = |keep_silent_parts: bool| {
        let mut preset = dense.clone();
        preset.parts[1..].iter_mut().for_each(|part| part.plays_in.clear());
        preset.parts.truncate(if keep_silent_parts { usize::MAX } else { 1 });
        (preset.sections[0].mute, preset.sections[0].enter) = Default::default();
        bars(looping(&preset), work::BLOCK)
    };
    table.row("a kick beside idle parts", || {
        Row::new(solo(true)).against("the kick alone", solo(false))
    });

    table.row("hardgroove, ten times as long", || {
        let mut long = Preset::hardgroove();
        long.sections.iter_mut().for_each(|section| section.bars *= 10);
        let bytes = peak_heap_bytes(|| drop(looping(&long)));
        let quality = format!("{:.1} MB of heap at most", bytes as f64 / 1e6);
        Row::new(bars(looping(&long), work::BLOCK)).quality(quality)
    });
}
