//! Spectrograms of oscillators and of recordings.

use dspkit::clip::Clip;
use dspkit::io::plot::{Figure, Overview};
use dspkit::oscillator::{Noise, PmOscillator, RandomImpulses, SyncOscillator};
use dspkit::spectral::{
    Convolver, ImpulseResponse, PitchShift, TimeStretch, Wavetable, WavetableOscillator,
};
use dspkit::synth::{instrument::Voice, struck::Karplus};
use dspkit::{RangeError, prelude::*};

const FRAMES: usize = 96_000;

/// Two seconds of each source, with its latency trimmed.
pub(crate) fn in_turn<const N: usize>(
    title: &str,
    rate: SampleRate,
    sources: [(&str, &mut dyn StereoSource); N],
) -> Figure {
    let mut overview = Overview::new(rate, None);
    let names = sources.map(|(name, source)| {
        let latency = source.latency_frames();
        let [mut left, mut right] = [(); 2].map(|()| vec![0.0; latency + FRAMES]);
        source.render(&mut left, &mut right);
        overview.push(&left[latency..], &right[latency..]);
        name
    });
    let mut figure = overview.figure(title);
    for (name, start) in names.into_iter().zip((0..).step_by(2)) {
        figure.add_span(f64::from(start)..f64::from(start + 2), name);
    }
    figure
}

/// Records `source`, while `turn` takes it from 0 to 1.
fn turned<S: Source>(mut source: S, turn: impl Fn(&mut S, f32)) -> Result<Clip, RangeError> {
    let mut samples = vec![0.0; FRAMES];
    for (index, block) in samples.chunks_mut(16).enumerate() {
        turn(&mut source, (16 * index) as f32 / FRAMES as f32);
        source.render(block);
    }
    dspkit::block::scale(&mut samples, 0.5);
    Clip::new(source.sample_rate().get(), samples, None)
}

pub(crate) fn oscillators(rate: SampleRate) -> Result<Figure, RangeError> {
    let waves = [0.5, 0.1]
        .map(|width| (0..512).map(|n| f32::from((n as f32) < width * 512.0)).collect::<Vec<_>>());
    let table =
        turned(WavetableOscillator::new(rate, &Wavetable::new(&waves)?, 220.0), |table, x| {
            table.set_position(x);
            table.set_frequency_hz(220.0 * (4.0 * x).exp2());
        })?;
    let sync =
        turned(SyncOscillator::new(rate, 700.0, 1.0), |sync, x| sync.set_ratio(1.0 + 7.0 * x))?;
    let pm = turned(PmOscillator::new(rate, 700.0), |pm, x| pm.set_index(10.0 * x))?;
    Ok(in_turn(
        "Oscillators",
        rate,
        [
            ("WavetableOscillator, rising", &mut table.player(rate)),
            ("SyncOscillator, by ratio", &mut sync.player(rate)),
            ("PmOscillator, by index", &mut pm.player(rate)),
            ("RandomImpulses", &mut RandomImpulses::new(rate, 10.0, Seed(1)).stereo()),
        ],
    ))
}

pub(crate) fn recordings(rate: SampleRate) -> Result<Figure, RangeError> {
    let (mut string, mut plucks) =
        (Karplus::new(rate, Seed(1)).with_decay_s(0.5), vec![0.0; 48_000]);
    for (note, hz) in plucks.chunks_mut(16_000).zip([330.0, 440.0, 660.0]) {
        string.note_on(hz, 1.0);
        string.render(note);
    }
    let player = Clip::new(rate.get(), plucks, None)?.player(rate);
    let mut hall = vec![0.0; FRAMES];
    Noise::white(rate, Seed(1)).render(&mut hall);
    hall.iter_mut().zip(0..).for_each(|(x, frame)| *x *= (frame as f32 / -14e3).exp());
    let hall = Convolver::new(ImpulseResponse::new(rate, &Clip::new(rate.get(), hall, None)?)?);
    Ok(in_turn(
        "Three plucks",
        rate,
        [
            ("as recorded", &mut player.clone()),
            ("speed -0.5", &mut player.clone().with_speed(-0.5)),
            ("TimeStretch 2", &mut TimeStretch::new(player.clone(), 2.0)),
            ("PitchShift -12", &mut player.clone().through(PitchShift::new(rate, -12.0))),
            ("Convolver", &mut player.through(hall.with_normalize(true))),
        ],
    ))
}
