//! Reads the tempo, key, chords and structure of a track.
//!
//! `cargo run --release --example analyze [FILE]` analyses FILE if it exists. Otherwise it first
//! renders a short track there, or to `analyze.wav`, and prints what the score says.

use dspkit::analysis::{Analyzer, Report};
use dspkit::arrange::preset::{Section, SectionKind::*};
use dspkit::arrange::{Preset, Track};
use dspkit::io::{decode::Decoder, wav};
use dspkit::prelude::*;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let given = std::env::args_os().nth(1).map(PathBuf::from);
    let exists = given.as_ref().is_some_and(|path| path.metadata().is_ok_and(|m| m.len() > 0));
    let path = given.unwrap_or("analyze.wav".into());
    let rendered = if exists { Ok(()) } else { render(&path) };
    match rendered.and_then(|()| analyze(&path)) {
        Ok(report) => print(&report),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn render(path: &Path) -> Result<()> {
    let mut preset = Preset::melodic();
    let plan = [(Intro, 8), (Main, 16), (Break, 8), (Main, 16)];
    preset.sections = plan.map(|(kind, bars)| Section::typical(kind, bars)).into();
    wav::write(path, &mut Track::new(SampleRate::new(48_000)?, &preset, Seed(7))?)?;
    println!("wrote {}: {} BPM, {}, {plan:?}", path.display(), preset.bpm, preset.key);
    Ok(())
}

fn analyze(path: &Path) -> Result<Report> {
    let mut file = Decoder::open(path)?;
    let mut analyzer = Analyzer::new(file.sample_rate_hz(), file.channels())?;
    while let Some(block) = file.next_block()? {
        analyzer.push(block);
    }
    file.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(analyzer.finish())
}

fn print(report: &Report) {
    let tempo = report.bpm.map_or("no tempo".into(), |bpm| format!("{bpm:.2} BPM"));
    let key = report.key.map_or("no key".into(), |key| key.to_string());
    println!("found {tempo}, {key}");
    for section in &report.sections {
        let seconds = section.start_s..section.end_s;
        let bars = report.bars.iter().filter(|bar| seconds.contains(&bar.start_s));
        let mut chords: Vec<_> = bars.filter_map(|bar| Some(bar.chord?.to_string())).collect();
        chords.dedup();
        println!("{:>5.0} s  {:6} {}", section.start_s, section.kind, chords.join(" "));
    }
}
