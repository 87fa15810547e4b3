//! The responses, curves and spectrograms of effects.

use crate::spectra::in_turn;
use dspkit::delay::{AllPassFilter, Chorus, CombFilter, Flanger, TapeEcho};
use dspkit::dynamics::{EnvelopeFollower, Expander, Gate};
use dspkit::filter::{Fir, Phaser, RawBiquad, ResonatorBank};
use dspkit::io::plot::{Axis, Figure, Panel, Series};
use dspkit::oscillator::{Noise, Oscillator};
use dspkit::{RangeError, distortion::Wavefolder, modulation::RingModulator, prelude::*, units};

/// The steady gain for quiet sines from 31 Hz to 16 kHz.
pub(crate) fn response(mut filter: impl Effect) -> Series {
    let rate = filter.sample_rate();
    Series::line((-240..=192).map(|step| {
        let hz = 1000.0 * (step as f32 / 48.0).exp2();
        let mut sine = [0.0; 24_000];
        Oscillator::sine(rate, hz).gain(0.01).through(&mut filter).render(&mut sine);
        let power = sine[12_000..].iter().map(|x| x * x).sum::<f32>() / 12_000.0;
        (hz, units::gain_to_db(100.0 * (2.0 * power).sqrt()))
    }))
}

pub(crate) fn filters(rate: SampleRate) -> Result<Figure, RangeError> {
    let mut edges = Panel::new(Axis::linear("dB").with_range(-120..10));
    edges.add(
        response(Fir::windowed_sinc(rate, 200.0).with_low_hz(300.0).with_high_hz(3_400.0))
            .with_label("Fir, 300 to 3400 Hz"),
    );
    edges.add(
        response(RawBiquad::new(rate, [0.003_9, 0.007_8, 0.003_9, -1.815_3, 0.831])?)
            .with_label("RawBiquad"),
    );
    let mut rings = Panel::new(Axis::linear("dB").with_range(-36..12));
    rings.add(response(CombFilter::new(rate, 1_000.0)).with_label("CombFilter"));
    rings.add(response(AllPassFilter::new(rate, 0.005)).with_label("AllPassFilter"));
    let bank = ResonatorBank::new(rate, 125.0).with_modes(&[(1.0, 1.0), (2.0, 0.5), (4.0, 0.25)]);
    rings.add(response(bank.with_decay_s(0.15)).with_label("ResonatorBank"));
    let mut figure = Figure::new("Filters, measured with sines", Axis::frequency());
    figure.add_panel(edges).add_panel(rings);
    Ok(figure)
}

pub(crate) fn dynamics(rate: SampleRate) -> Figure {
    let swell = |frame: usize| units::db_to_gain(-6.0 - 60.0 * (frame as f32 / 48e3 - 1.0).abs());
    let mut tone = vec![0.0; 96_000];
    Oscillator::sine(rate, 1_000.0).render(&mut tone);
    tone.iter_mut().enumerate().for_each(|(frame, x)| *x *= swell(frame));
    let effects: [(_, &mut dyn Effect); 3] = [
        ("EnvelopeFollower", &mut EnvelopeFollower::new(rate)),
        ("Gate", &mut Gate::new(rate)),
        ("Expander", &mut Expander::new(rate)),
    ];
    let mut panel = Panel::new(Axis::linear("peak, dB").with_range(-90..0));
    for (name, effect) in effects {
        let mut out = tone.clone();
        effect.process(&mut out);
        let peaks =
            out.chunks(96).map(|piece| units::gain_to_db(dspkit::block::peak(piece).max(1e-5)));
        panel.add(Series::line((0..).map(|n| f64::from(n) / 500.0).zip(peaks)).with_label(name));
    }
    let mut figure = Figure::new("A tone that swells and sinks by 60 dB a second", Axis::time());
    figure.add_panel(panel);
    figure
}

pub(crate) fn pedals(rate: SampleRate) -> Figure {
    let (noise, sine) = (|| Noise::pink(rate, Seed(1)), |hz| Oscillator::sine(rate, hz).gain(0.5));
    let glide = || {
        let mut sine = Oscillator::sine(rate, 100.0).with_glide_s(2.0);
        sine.set_frequency_hz(3_000.0);
        sine.gain(0.5)
    };
    in_turn(
        "Pedals",
        rate,
        [
            (
                "Chorus",
                &mut sine(4_000.0)
                    .stereo()
                    .through(Chorus::new(rate).with_rate_hz(2.0).with_depth_s(0.005)),
            ),
            ("Flanger", &mut noise().stereo().through(Flanger::new(rate).with_rate_hz(0.5))),
            ("Phaser", &mut noise().stereo().through(Phaser::new(rate).with_rate_hz(0.5))),
            (
                "TapeEcho",
                &mut Oscillator::saw(rate, 440.0)
                    .gain(0.5)
                    .take(0.1)
                    .through(TapeEcho::new(rate, 0.3).with_feedback(0.7))
                    .stereo(),
            ),
            ("Wavefolder", &mut glide().through(Wavefolder::new(rate, 18.0)).gain(0.5).stereo()),
            ("RingModulator", &mut glide().through(RingModulator::new(rate, 700.0)).stereo()),
        ],
    )
}
