//! The analyser beside the decoder that feeds it, and the meters beside `ebur128`.
//!
//! `OGG=song.ogg cargo bench -p dspkit-benches --bench analysis` also times a file. A relative path
//! starts from the root of the repository.

use dspkit::analysis::meter::{LoudnessMeter, Meter, TruePeakMeter};
use dspkit::analysis::{Analyzer, Report};
use dspkit::io::decode::Decoder;
use dspkit::prelude::*;
use dspkit_benches::{Row, Table, Work};
use ebur128::{EbuR128, Mode};
use std::hint::black_box;
use std::path::Path;

const BLOCK: usize = 1_024;

fn decode(path: &Path) -> usize {
    let mut file = Decoder::open(path).unwrap_or_else(|error| panic!("{error}"));
    let mut frames = 0;
    while let Some(block) = file.next_block().unwrap() {
        frames += black_box(block)[0].len();
    }
    frames
}

fn analyze(path: &Path) -> Report {
    let mut file = Decoder::open(path).unwrap();
    let mut analyzer = Analyzer::new(file.sample_rate_hz(), file.channels()).unwrap();
    while let Some(block) = file.next_block().unwrap() {
        analyzer.push(block);
    }
    analyzer.finish()
}

/// Times `push` on blocks of loud stereo noise, which lets no meter skip work.
fn metering<'a>(mut push: impl FnMut(&[&[f32]]) + 'a) -> Work<'a> {
    let mut rng = Seed(0).rng();
    let [left, right] = [(); 2].map(|()| [(); BLOCK].map(|()| rng.uniform(-0.5..=0.5)));
    Work::without_sound(BLOCK, move || push(black_box(&[&left, &right])))
}

fn ebur128<'a>(mode: Mode) -> Work<'a> {
    let mut peer = EbuR128::new(2, 48_000, mode).unwrap();
    metering(move |block| peer.add_frames_planar_f32(block).unwrap())
}

fn main() {
    let rate = SampleRate::new(48_000).unwrap();
    let table = Table::new("Analysis", "stereo frame");
    table.row("loudness", || {
        let mut meter = LoudnessMeter::new(rate, 2);
        Row::new(metering(move |block| meter.push(block)))
            .against("ebur128", ebur128(Mode::I | Mode::HISTOGRAM))
    });
    table.row("loudness and true peak", || {
        let mut meters = (LoudnessMeter::new(rate, 2), TruePeakMeter::new(2));
        let ours = metering(move |block| {
            meters.0.push(block);
            meters.1.push(block);
        });
        Row::new(ours).against("ebur128", ebur128(Mode::I | Mode::HISTOGRAM | Mode::TRUE_PEAK))
    });
    table.row("every meter", || {
        let mut meter = Meter::new(rate, 2);
        Row::new(metering(move |block| meter.push(block)))
    });

    let Some(path) = std::env::var_os("OGG") else {
        return println!("\nSet OGG to an Ogg Vorbis file to time the analyser too.");
    };
    let path = &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path);
    table.row("decode and analyse", || {
        let frames = decode(path);
        Row::new(Work::without_sound(frames, || drop(black_box(analyze(path)))))
            .against("decode alone", Work::without_sound(frames, || _ = decode(path)))
    });
}
