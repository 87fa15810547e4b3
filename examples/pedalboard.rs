//! A plucked string through a board of pedals and a cabinet, with one pedal turned as it plays.

use dspkit::delay::{Chorus, TapeEcho};
use dspkit::distortion::{ClipShape, Clipper};
use dspkit::dynamics::{Compressor, Gate, Limiter};
use dspkit::filter::{Biquad, Phaser};
use dspkit::spectral::{Convolver, ImpulseResponse};
use dspkit::synth::{play::Playable, poly::Poly, struck::Karplus};
use dspkit::{clip::Clip, event::NoteEvent, io::wav, mix::Inserts, param::Parameters, prelude::*};

const CHORDS: [[f32; 4]; 4] = [
    [40.0, 47.0, 52.0, 55.0],
    [48.0, 52.0, 55.0, 62.0],
    [45.0, 52.0, 57.0, 60.0],
    [47.0, 54.0, 57.0, 62.0],
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("pedalboard.wav".into());
    let rate = SampleRate::new(48_000)?;
    let mut guitar = Poly::<_, 6>::new(|| Karplus::new(rate, Seed(1)).with_brightness(0.8));
    let mut board = Inserts::new(rate)
        .with("gate", Gate::new(rate).with_threshold_db(-50.0).linked())
        .with("squeeze", Compressor::stereo(rate, -24.0, 3.0))
        .with("drive", Clipper::new(rate, ClipShape::Asymmetric, 6.0).with_output_db(4.0))
        .with("cabinet", Convolver::new(ImpulseResponse::new(rate, &cabinet(rate)?)?))
        .with("phaser", Phaser::new(rate).with_mix(0.3))
        .with("chorus", Chorus::new(rate).with_mix(0.35))
        .with("echo", TapeEcho::new(rate, 0.375).with_mix(0.25))
        .with("limiter", Limiter::new(rate, -1.0));

    let mut file = wav::Writer::create(&path, rate, None, wav::Options::default())?;
    let (mut left, mut right) = (vec![0.0; 12_000], vec![0.0; 12_000]);
    for eighth in 0..76 {
        if eighth == 32 {
            board.set_param_by_key(Clipper::DRIVE_DB.under("drive"), 26.0)?;
            board.set_param_by_key(Clipper::OUTPUT_DB.under("drive"), -6.0)?;
        }
        if eighth % 8 == 0 {
            guitar.handle(NoteEvent::all_notes_off());
        }
        if eighth < 64 {
            let pitch = CHORDS[eighth / 8 % 4][[0, 1, 2, 3, 2, 1, 3, 2][eighth % 8]];
            guitar.handle(NoteEvent::note_on(pitch, 0.8));
        }
        guitar.render(&mut left, &mut right);
        board.process(&mut left, &mut right);
        file.write([&left, &right])?;
    }
    file.finish()?;
    println!("wrote {}", path.display());
    Ok(())
}

/// A made-up loudspeaker. For a real one, use `Clip::open` of `io::decode::DecodeClip`.
fn cabinet(rate: SampleRate) -> Result<Clip, dspkit::RangeError> {
    let mut taps = vec![0.0; 2_048];
    taps[0] = 1.0;
    let (cone, presence) =
        (Biquad::high_pass(rate, 90.0).with_q(1.3), Biquad::peak(rate, 2_400.0, 6.0));
    cone.then(presence).then(Biquad::low_pass(rate, 4_500.0)).process(&mut taps);
    Clip::new(rate.get(), taps, None)
}
