//! Calls of `process` and `render` by method. A mono type that gained the stereo trait, or the
//! reverse, would make them ambiguous.

use dspkit::synth::{instrument, poly::PolySynth, rack::Rack, struck};
use dspkit::{arrange, combinator::Gain, gesture, life, particles, prelude::*, reverb::Reverb};
use dspkit::{
    delay::*, distortion::*, dynamics::*, filter::*, modulation::*, oscillator::*, stereo::*,
};

/// Compiles the call for each type.
macro_rules! call {
    ($method:ident($($channel:expr),*) on $type:ty $(, $others:ty)*) => {
        const _: fn(&mut $type) = |processor| processor.$method($($channel),*);
        call!($method($($channel),*) on $($others),*);
    };
    ($method:ident($($channel:expr),*) on) => {};
}

call!(process(&mut []) on Biquad, DcBlocker, Ladder, OnePole, Svf, BitCrusher, Clipper);
call!(process(&mut []) on Compressor, Delay, Gain, Sidechain);
call!(process(&mut [], &mut []) on Echo, Haas, Limiter, Pan, Reverb, StereoCompressor, Width);
call!(render(&mut []) on Oscillator, Noise, Supersaw, Adsr, Lfo, Percussive);
call!(render(&mut []) on instrument::Kick, instrument::Acid, struck::Karplus, struck::Modal);
call!(render(&mut [], &mut []) on PolySynth, Rack, arrange::Track, life::Ecosystem);
call!(render(&mut [], &mut []) on gesture::Gesture, gesture::Timeline, particles::Cloud);

#[test]
fn a_track_goes_through_a_file_to_the_meters() -> Result<(), Box<dyn std::error::Error>> {
    use dspkit::io::{config, decode::StereoReader, wav};
    let stored = config::to_string(&arrange::Preset::acid().groove(1))?;
    let mut preset: arrange::Preset = config::from_str(&stored)?;
    preset.bpm = 120.0;

    let (rate, folder) = (crate::rate(), tempfile::tempdir()?);
    let path = folder.path().join("bar.wav");
    let written = wav::write(&path, &mut arrange::Track::new(rate, &preset, Seed(3))?)?;

    let mut meter = dspkit::analysis::meter::Meter::new(rate, 2);
    meter.push(&StereoReader::open(&path, rate)?.read_to_end()?);
    let reading = meter.reading();
    assert_eq!((written.frames, reading.frames), (32_000, 32_000));
    assert_eq!(reading.check_integrity(), Ok(()));
    approx::assert_abs_diff_eq!(reading.peak, written.peak, epsilon = 1e-6);
    Ok(())
}
