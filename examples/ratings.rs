//! Compares the consonance score with listeners' ratings of chords.
//!
//! `cargo run --example ratings -- FILE.csv...`
//!
//! A file has a header and a chord a line. Its `midi` column holds MIDI numbers set apart by
//! spaces, and `rating` a number. Where a `higher_is` column says `dissonant`, the rating is negated.

use dspkit::psychoacoustics::{Score, Timbre};
use dspkit::{SampleRate, io::config::read_text, math::sin_phase, music::Note};
use std::{env, error::Error, process::ExitCode};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SEPARATORS: [char; 3] = [',', ';', '\t'];

struct Chord {
    notes_hz: Vec<f32>,
    rating: f64,
}

fn main() -> ExitCode {
    if env::args_os().len() < 2 {
        eprintln!("give one or more CSV files with the columns `midi` and `rating`");
        return ExitCode::FAILURE;
    }
    println!("| Pearson r | Chords | Score | From audio | Roughness | Harmonicity |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut status = ExitCode::SUCCESS;
    for path in env::args_os().skip(1) {
        let compared = |text: String| {
            let row = read_chords(&text).and_then(|chords| compare(&chords));
            row.map_err(|error| format!("{}: {error}", path.display()))
        };
        match read_text(&path).map_err(|error| error.to_string()).and_then(compared) {
            Ok(row) => println!("| {} | {row} |", path.display()),
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

/// Scores each chord from its partials, and again from a second of its sound.
fn compare(chords: &[Chord]) -> Result<String> {
    let (rate, timbre) = (SampleRate::new(48_000)?, Timbre::default());
    let mut columns: [Vec<f64>; 4] = Default::default();
    for Chord { notes_hz, .. } in chords {
        let mut audio = vec![0.0; rate.get() as usize];
        for partial in timbre.chord(notes_hz).filter(|partial| partial.hz < rate.nyquist_hz()) {
            let step = (partial.hz / rate.hz() * 2_f32.powi(32)) as u32;
            for (frame, sample) in audio.iter_mut().enumerate() {
                *sample += 0.05 * partial.amplitude * sin_phase(step.wrapping_mul(frame as u32));
            }
        }
        let scores = Score::of(timbre.chord(notes_hz)).zip(Score::of_audio(rate, &audio));
        let (listed, heard) = scores.ok_or("a chord lies outside 20 Hz to 20 kHz")?;
        let values = [listed.consonance, heard.consonance, listed.roughness, listed.harmonicity];
        columns.iter_mut().zip(values).for_each(|(column, value)| column.push(value.into()));
    }
    let ratings: Vec<_> = chords.iter().map(|chord| chord.rating).collect();
    let correlations = columns.map(|column| pearson(&column, &ratings));
    if correlations[0].is_nan() {
        return Err("a correlation needs chords that differ, with ratings that differ".into());
    }
    Ok(format!("{} | {}", chords.len(), correlations.map(|r| format!("{r:.3}")).join(" | ")))
}

fn pearson(a: &[f64], b: &[f64]) -> f64 {
    let mean = |x: &[f64]| x.iter().sum::<f64>() / x.len() as f64;
    let covariance = |x: &[f64], y: &[f64]| {
        let (mean_x, mean_y) = (mean(x), mean(y));
        x.iter().zip(y).map(|(x, y)| (x - mean_x) * (y - mean_y)).sum::<f64>()
    };
    covariance(a, b) / (covariance(a, a) * covariance(b, b)).sqrt()
}

fn read_chords(text: &str) -> Result<Vec<Chord>> {
    let is_blank = |line: &str| line.chars().all(|c| c == ' ' || SEPARATORS.contains(&c));
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line));
    let (_, header) = lines.next().ok_or("the file is empty")?;
    let separator = header.chars().find(|c| SEPARATORS.contains(c)).unwrap_or(',');
    let header = cells(header, separator);
    let column = |name: &str| {
        let missing = || format!("the first line names no `{name}` column");
        header.iter().position(|cell| cell == name).ok_or_else(missing)
    };
    let (midi, rating, higher_is) = (column("midi")?, column("rating")?, column("higher_is").ok());
    let read = |line: &str| -> Result<Chord> {
        let cells = cells(line, separator);
        if cells.len() != header.len() {
            return Err(format!("{} cells, but {} in the header", cells.len(), header.len()).into());
        }
        let notes = cells[midi].split_whitespace().map(|note| note.parse().map(Note::hz));
        let notes_hz: Vec<_> = notes.collect::<std::result::Result<_, _>>()?;
        if notes_hz.is_empty() {
            return Err("`midi` holds no notes".into());
        }
        let rating = cells[rating].parse().ok().filter(|rating: &f64| rating.is_finite());
        let sign = match higher_is.map_or("consonant", |column| &cells[column]) {
            "consonant" => 1.0,
            "dissonant" => -1.0,
            _ => return Err("`higher_is` must be `consonant` or `dissonant`".into()),
        };
        Ok(Chord {
            notes_hz,
            rating: sign * rating.ok_or("`rating` must be a number such as 2.5")?,
        })
    };
    lines.map(|(n, line)| read(line).map_err(|e| format!("line {n}: {e}").into())).collect()
}

/// Splits a line at the separators outside quotes.
fn cells(line: &str, separator: char) -> Vec<String> {
    let mut quoted = false;
    let cells = line.split(|c| {
        quoted ^= c == '"';
        c == separator && !quoted
    });
    cells.map(|cell| cell.trim().trim_matches('"').to_lowercase()).collect()
}
