use super::*;
use dsp_core::testing::{Conformance, RATE, Spectrum, assert_near, render};
use dsp_core::units::{note_to_hz, ratio_to_cents};

#[test]
fn it_keeps_the_promises() {
    Conformance::source(|rate| Karplus::new(rate, Seed(1)))
        .start(|string| string.note_on(f32::NAN, 0.7)) // At the pitch that it has.
        .stop(Karplus::note_off)
        .control("frequency", 100.0..=800.0, Karplus::set_frequency_hz)
        .control("decay", 0.5..=60.0, Karplus::set_decay_s)
        .control("brightness", 0.0..=0.6, Karplus::set_brightness)
        .control("damping", 0.0..=1.0, Karplus::set_damping)
        .control("stiffness", 0.0..=1.0, Karplus::set_stiffness)
        .control("position", 0.05..=0.5, Karplus::set_position)
        .event("another pluck", |string| string.note_on(147.0, 0.7))
        .check();
}

#[test]
fn it_is_in_tune_within_half_a_cent_up_to_2_khz() {
    for rate in [22_050, 44_100, 48_000, 96_000, 384_000].map(|hz| SampleRate::new(hz).unwrap()) {
        for (damping, stiffness) in [(0.0, 0.0), (1.0, 0.0), (0.4, 1.0)] {
            for hz in (28..96).step_by(5).map(|note| note_to_hz(note as f32)).chain([2_000.0]) {
                let mut string = Karplus::new(rate, Seed(2)).with_damping(damping);
                string.set_stiffness(stiffness);
                string.note_on(hz, 1.0);
                let spectrum =
                    Spectrum::new(rate, &render(&mut string, (40.0 / hz).max(0.1).into()));
                let heard = spectrum.peak_hz(0.8 * f64::from(hz)..1.2 * f64::from(hz));
                let cents = ratio_to_cents(heard as f32 / hz);
                assert!(cents.abs() < 0.5, "{hz} Hz is {cents} cents off at {rate:?}");
            }
        }
    }
}

#[test]
fn the_fundamental_takes_the_decay_time_to_fall_by_60_db() {
    for hz in [82.0, 440.0, 1_000.0] {
        let mut string = Karplus::new(RATE, Seed(3)).with_decay_s(2.0).with_damping(0.8);
        string.note_on(hz, 1.0);
        let mut level_db = || Spectrum::new(RATE, &render(&mut string, 0.5)).tone_db(hz.into());
        assert_near(level_db() - level_db(), 15.0, 0.3);
    }
}

#[test]
fn stiffness_sharpens_the_overtones() {
    let eighth_hz = |stiffness| {
        let mut string = Karplus::new(RATE, Seed(4)).with_stiffness(stiffness).with_damping(0.0);
        string.note_on(110.0, 1.0);
        Spectrum::new(RATE, &render(&mut string, 0.5)).peak_hz(850.0..940.0)
    };
    assert_near(eighth_hz(0.0), 880.0, 0.2);
    assert!(eighth_hz(1.0) > 890.0);
}

#[test]
fn no_modulation_makes_it_grow_or_keeps_it_from_dying_away() {
    type Move = fn(&mut Karplus, f32);
    let moves: [Move; 5] = [
        |string, x| string.set_frequency_hz(440.0 * (0.05 * x).exp2()),
        |string, x| string.set_frequency_hz(440.0 * x.exp2()),
        |string, x| string.set_frequency_hz(440.0 * (5.0 * x).exp2()),
        |string, x| string.set_stiffness(0.5 + 0.5 * x),
        |string, x| string.set_damping(0.5 + 0.5 * x),
    ];
    for (index, modulate) in moves.into_iter().enumerate() {
        for (hz, stiffness) in
            [55.0, 220.0, 440.0, 880.0].into_iter().flat_map(|hz| [(hz, 0.0), (hz, 1.0)])
        {
            let mut string = Karplus::new(RATE, Seed(5)).with_decay_s(4.0).with_damping(0.0);
            string.set_stiffness(stiffness);
            string.note_on(440.0, 1.0);
            let plucked = dsp_core::block::peak(&render(&mut string, 0.02));
            let mut out = alloc::vec![0.0; 96_000];
            for (block, frame) in out.chunks_mut(8).zip((0..).step_by(8)) {
                modulate(&mut string, math::sin_cycles(hz * RATE.seconds(frame) as f32));
                string.render(block);
            }
            let [most, last] =
                [&out[..], &out[91_200..]].map(|x| dsp_core::block::peak(x) / plucked);
            assert!(most < 2.5 && last < 0.5, "{most}, {last}: move {index} at {hz} Hz");
        }
    }
}
