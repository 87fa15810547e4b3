//! Fits a loop to a track's tempo and key, and plays the two together.
//!
//! `fitted_loop OUT.wav LOOP.wav BEATS KEY` takes a loop of yours, such as `riff.flac 8 Dm`.

use dspkit::arrange::{Preset, Track};
use dspkit::io::{decode::DecodeClip, wav};
use dspkit::spectral::{PitchShift, TimeStretch};
use dspkit::synth::{instrument::Voice, struck::Modal};
use dspkit::{clip::Clip, compose::Compose, dynamics::Limiter, music::Key, prelude::*, units};
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let path = args.first().map_or("fitted_loop.wav", String::as_str);
    let rate = SampleRate::new(48_000)?;
    let (clip, beats, key): (Clip, f64, Key) = match &args[..] {
        [_, file, beats, key] => (Clip::open(file)?, beats.parse()?, key.parse()?),
        _ => (marimba()?, 4.0, "Dm".parse()?),
    };

    let preset = Preset::hypnotic().groove(8);
    let stretch = beats * 60.0 / preset.bpm / clip.seconds();
    let semitones = (preset.key.tonic.semitones() - key.tonic.semitones() + 6).rem_euclid(12) - 6;
    let eight_bars = clip.player(rate).looping().take(clip.seconds() * 32.0 / beats);
    let fitted = TimeStretch::new(eight_bars, stretch as f32)
        .through(PitchShift::new(rate, semitones as f32));

    // `mix_aligned` delays the track by what the loop lags, so their beats meet.
    let track = Track::new(rate, &preset, Seed(1))?;
    let mut both = track.gain(0.7).mix_aligned(fitted)?.through(Limiter::new(rate, -1.0));
    wav::write(path, &mut both)?;
    println!(
        "wrote {path}: {stretch:.3} times as long, and {semitones:+} semitones to {}",
        preset.key
    );
    Ok(())
}

/// A bar in D minor at 100 BPM, recorded at 44.1 kHz.
fn marimba() -> Result<Clip, dspkit::RangeError> {
    let (mut bars, mut samples) =
        (Modal::new(SampleRate::new(44_100)?).with_decay_s(0.5), vec![0.0; 8 * 13_230]);
    for (eighth, note) in
        samples.chunks_mut(13_230).zip([62.0, 69.0, 65.0, 69.0, 74.0, 69.0, 72.0, 65.0])
    {
        bars.note_on(units::note_to_hz(note), 0.7);
        bars.render(eighth);
    }
    Clip::new(44_100, samples, None)
}
