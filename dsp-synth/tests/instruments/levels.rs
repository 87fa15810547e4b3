//! Loudness, peaks and DC, with each instrument playing its usual part at 128 BPM.

use crate::SEED;
use dsp_core::testing::{RATE, mean};
use dsp_core::{Rng, block, prelude::*};
use dsp_synth::instrument::*;

const STEP_FRAMES: usize = 5625;
/// The tonic, minor third, fifth and fourth.
const TUNE: [f32; 4] = [1.0, 1.1892, 1.4983, 1.3348];

type Audio = [Vec<f32>; 2];

/// ITU-R BS.1770's K-weighting at 48 kHz: b0, b1, b2, a1 and a2 of each stage.
const K_WEIGHTING: [[f64; 5]; 2] = [
    [1.535_124_859_6, -2.691_696_189_4, 1.198_392_810_9, -1.690_659_293_2, 0.732_480_774_2],
    [1.0, -2.0, 1.0, -1.990_047_454_8, 0.990_072_250_4],
];

/// Ungated, since no part has a rest long enough for a gate to close.
fn lufs(audio: &Audio) -> f64 {
    let mut energy = 0.0;
    for channel in audio {
        let mut states = [[0.0; 2]; 2];
        for &sample in channel {
            let mut x = f64::from(sample);
            for ([b0, b1, b2, a1, a2], state) in K_WEIGHTING.iter().zip(&mut states) {
                let y = b0 * x + state[0];
                (*state, x) = ([b1 * x - a1 * y + state[1], b2 * x - a2 * y], y);
            }
            energy += x * x;
        }
    }
    -0.691 + 10.0 * (energy / audio[0].len() as f64).log10()
}

/// Renders `steps` sixteenths, calling `cue` before each.
fn perform<T: StereoSource>(steps: usize, mut source: T, cue: impl Fn(&mut T, usize)) -> Audio {
    let [mut left, mut right] = [(); 2].map(|()| vec![0.0; steps * STEP_FRAMES]);
    let blocks = left.chunks_mut(STEP_FRAMES).zip(right.chunks_mut(STEP_FRAMES));
    for (step, (left, right)) in blocks.enumerate() {
        cue(&mut source, step);
        source.render(left, right);
    }
    [left, right]
}

fn perform_mono<T: Source>(steps: usize, mut source: T, cue: impl Fn(&mut T, usize)) -> Audio {
    let mut out = vec![0.0; steps * STEP_FRAMES];
    for (step, block) in out.chunks_mut(STEP_FRAMES).enumerate() {
        cue(&mut source, step);
        source.render(block);
    }
    [out.clone(), out]
}

fn hits<T: Drum>(every: usize) -> impl Fn(&mut T, usize) {
    move |drum, step| drum.trigger(if step % every == 0 { 1.0 } else { 0.0 })
}

fn notes<T: Voice>(tonic_hz: f32, held: usize, every: usize) -> impl Fn(&mut T, usize) {
    move |voice, step| match step % every {
        0 => voice.note_on(tonic_hz * TUNE[step / every % TUNE.len()], 1.0),
        at if at == held => voice.note_off(),
        _ => (),
    }
}

/// Plays every instrument. With `rng`, its controls are first set at random, ends included.
fn band(steps: usize, mut rng: Option<&mut Rng>) -> Vec<(&'static str, Audio)> {
    macro_rules! parts {
        ($($perform:ident $name:ident($($seed:expr)?), $cue:expr, $($set:ident $range:expr),*;)*) => {
            vec![$({
                let mut instrument = $name::new(RATE, $($seed)?);
                if let Some(rng) = &mut rng {
                    $(instrument.$set(setting(rng, $range));)*
                }
                (stringify!($name), $perform(steps, instrument, $cue))
            }),*]
        };
    }
    const ANY: (f32, f32) = (0.0, 1.0);
    const CUTOFF: (f32, f32) = (300.0, 12_000.0);
    parts! {
        perform_mono Kick(SEED), hits(4),
            set_tune_hz (30.0, 120.0), set_drive ANY, set_click ANY, set_room ANY;
        perform_mono Rumble(), hits(4),
            set_tune_hz (30.0, 120.0), set_cutoff_hz (50.0, 400.0), set_drive ANY;
        perform_mono Kick808(), hits(4), set_tune_hz (25.0, 400.0), set_click ANY, set_drive ANY;
        perform_mono Snare(SEED), hits(4), set_tune_hz (80.0, 800.0), set_snap ANY;
        perform_mono Clap(SEED), hits(4), set_tune_hz (500.0, 3500.0), set_spread_s (0.003, 0.025);
        perform_mono Hats(SEED), hits(1), set_cutoff_hz (2000.0, 12_000.0), set_metal ANY;
        perform_mono Metal(), hits(4), set_tune_hz (60.0, 3000.0), set_brightness ANY;
        perform_mono Acid(), notes(55.0, 1, 2), set_cutoff_hz CUTOFF, set_resonance ANY,
            set_envelope_octaves (0.0, 5.0), set_drive ANY, set_square ANY;
        perform_mono Sh101(), notes(110.0, 1, 2), set_cutoff_hz CUTOFF, set_resonance ANY,
            set_envelope_octaves (0.0, 5.0), set_sub ANY;
        perform_mono Sub(), notes(55.0, 1, 2), set_drive ANY;
        perform_mono RollingBass(), notes(110.0, 1, 2), set_cutoff_hz CUTOFF, set_resonance ANY,
            set_envelope_octaves (0.0, 5.0), set_drive ANY;
        perform_mono TopBass(), notes(220.0, 1, 2), set_cutoff_hz CUTOFF, set_drive ANY;
        perform_mono FmBass(), notes(55.0, 1, 2), set_cutoff_hz CUTOFF, set_ratio (0.5, 12.0),
            set_index (0.0, 16.0), set_drive ANY;
        perform_mono VocalChop(), notes(330.0, 1, 2), set_vowel ANY, set_vibrato_cents (0.0, 100.0);
        perform Reese(), notes(55.0, 14, 16), set_cutoff_hz CUTOFF, set_detune_cents (0.0, 60.0),
            set_drive ANY;
        perform Hoover(SEED), notes(220.0, 6, 8), set_cutoff_hz CUTOFF,
            set_detune_cents (3.0, 100.0), set_bend_semitones (0.0, 24.0);
        perform Arp(SEED), notes(440.0, 1, 2), set_cutoff_hz CUTOFF, set_resonance ANY,
            set_detune_cents (3.0, 60.0);
        perform Pad(SEED), notes(220.0, 14, 16), set_cutoff_hz CUTOFF, set_detune_cents (3.0, 60.0);
    }
}

/// A value in a range, which is one of its ends half of the time.
fn setting(rng: &mut Rng, (min, max): (f32, f32)) -> f32 {
    min + (max - min) * rng.uniform(-0.5..=1.5).clamp(0.0, 1.0)
}

#[test]
fn at_its_defaults_each_plays_at_minus_18_lufs_under_full_scale_and_free_of_dc() {
    for (name, audio) in band(64, None) {
        let (lufs, peak, dc) = (lufs(&audio), block::peak(&audio.concat()), mean(&audio[0]));
        println!("{name}: {lufs:.1} LUFS, peak {peak:.2}, DC {dc:.4}");
        assert!((lufs + 18.0).abs() < 1.0 && peak < 1.0 && dc.abs() < 0.001, "{name}");
    }
}

#[test]
fn controls_of_tone_keep_the_loudness_within_8_lu_and_add_no_dc() {
    let mut rng = SEED.rng();
    for _ in 0..16 {
        for (name, audio) in band(16, Some(&mut rng)) {
            let (lufs, peak, dc) = (lufs(&audio), block::peak(&audio.concat()), mean(&audio[0]));
            let reading = format!("{name}: {lufs:.1} LUFS, peak {peak:.2}, DC {dc:.4}");
            println!("{reading}");
            assert!((lufs + 18.0).abs() < 8.0 && peak < 1.5 && dc.abs() < 0.005, "{reading}");
        }
    }
}
