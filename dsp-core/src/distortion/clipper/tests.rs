use super::{Antialiasing::*, ClipShape::*, *};
use crate::testing::{Conformance, RATE, Spectrum, assert_near, gain_db_at, mean, process, sine};
use core::f64::consts::PI;

const MODES: [Antialiasing; 4] = [Off, Antiderivative, Oversample2x, Oversample4x];

fn clipper(shape: ClipShape, drive_db: f32, mode: Antialiasing) -> Clipper {
    Clipper::new(RATE, shape, drive_db).with_antialiasing(mode)
}

#[test]
fn the_clipper_conforms() {
    for (shape, mode) in [Hard, Soft, Asymmetric, Hard].into_iter().zip(MODES) {
        Conformance::effect(move |rate| Clipper::new(rate, shape, 6.0).with_antialiasing(mode))
            .control("drive", -6.0..=18.0, Clipper::set_drive_db)
            .control("output", -12.0..=0.0, Clipper::set_output_db)
            .seconds(0.25)
            // The treble that the plain mean dulls is the probe itself at 8 kHz.
            .lowest_rate_hz(if mode == Antiderivative { 22_050 } else { 8_000 })
            .check();
    }
}

#[test]
fn hard_clipping_has_the_harmonics_of_its_fourier_series() {
    // A sine of amplitude 2 is clipped from 30° to 150°.
    let first = 2.0 / 3.0 + 3_f64.sqrt() / PI;
    let third = 3_f64.sqrt() / (2.0 * PI);
    for mode in MODES {
        let out = process(&mut clipper(Hard, 0.0, mode), &sine(RATE, 101.0, 2.0, 0.5));
        let spectrum = Spectrum::new(RATE, &out);
        assert_near(spectrum.tone_db(101.0), 20.0 * first.log10(), 0.01);
        assert_near(spectrum.tone_db(303.0), 20.0 * third.log10(), 0.01);
        assert!(spectrum.tone_db(202.0) < -90.0);
    }
}

#[test]
fn the_asymmetric_shape_adds_even_harmonics_and_no_offset() {
    let out = process(&mut clipper(Asymmetric, 12.0, Oversample2x), &sine(RATE, 100.0, 1.0, 1.0));
    assert!(mean(&out[24_000..]).abs() < 1e-5);
    assert!(Spectrum::new(RATE, &out).tone_db(200.0) > -30.0);
}

#[test]
fn oversampled_it_is_a_flat_delay_for_quiet_signals() {
    for mode in [Oversample2x, Oversample4x] {
        for (shape, hz) in [(Asymmetric, 1_000), (Soft, 10_000), (Hard, 16_000), (Soft, 20_000)] {
            assert_near(gain_db_at(&mut clipper(shape, 0.0, mode), hz), 0.0, 0.02);
        }
        let (input, mut clipper) = (sine(RATE, 9_001.0, 0.5, 0.02), clipper(Hard, 0.0, mode));
        let out = process(&mut clipper, &input);
        for (&out, &input) in out[clipper.latency_frames()..].iter().zip(&input).skip(64) {
            assert_near(out, input.into(), 2e-4);
        }
    }
    assert_near(gain_db_at(&mut clipper(Hard, 0.0, Antiderivative), 12_000), -3.01, 0.01);
}

#[test]
fn each_kind_of_antialiasing_is_cleaner_than_the_one_before() {
    // The manual's figures, which are rounded.
    for (shape, stated_db) in [
        (Soft, [-42.0, -50.0, -96.0, -132.0]),
        (Asymmetric, [-35.0, -42.0, -77.0, -124.0]),
        (Hard, [-38.0, -51.0, -59.0, -86.0]),
    ] {
        let alias_db = MODES.map(|mode| {
            let out = process(&mut clipper(shape, 12.0, mode), &sine(RATE, 2_489.0, 1.0, 0.5));
            Spectrum::new(RATE, &out).worst_alias_db(&[2_489.0], 20_000.0)
        });
        assert!(alias_db.is_sorted_by(|a, b| a - 3.0 > *b), "{shape:?}: {alias_db:?}");
        let is_as_stated = alias_db.iter().zip(stated_db).all(|(db, stated)| db.round() <= stated);
        assert!(is_as_stated, "{shape:?}: {alias_db:?}");
    }
}

#[test]
fn more_drive_with_as_much_less_output_makes_no_burst() {
    for mode in MODES {
        for (from_db, to_db) in [(-20.0, 20.0), (20.0, -20.0)] {
            let mut clipper = clipper(Soft, from_db, mode).with_output_db(-from_db);
            let mut quiet = sine(RATE, 200.0, 0.001, 0.1);
            clipper.process(&mut quiet[..1000]);
            clipper.set_drive_db(to_db);
            clipper.set_output_db(-to_db);
            clipper.process(&mut quiet[1000..]);
            for cycle in quiet[240..].chunks(240) {
                assert_near(units::gain_to_db(block::peak(cycle)), -59.5, 1.0);
            }
        }
    }
}
