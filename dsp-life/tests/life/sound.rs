//! The signal, against closed forms.

use crate::rig::*;
use dsp_core::testing::{RATE, Spectrum, assert_near, max_step, render_stereo, rms};
use dsp_core::{block::peak, prelude::*};
use dsp_life::species::{Envelope, Genotype, Lifecycle, Series};
use dsp_life::{Phonation, Placement, Scenario, Species, Update};

/// A second of the left channel, once it has settled.
fn steady(mut species: Species, hz: f32) -> Vec<f32> {
    species.body.spread = 0.0;
    let scenario =
        scenario_of(&species.with_phonation(Phonation::Hold).locked(), 1, Placement::at(hz));
    let mut life = at_rate(RATE, &scenario, 0);
    run(&mut life, 0.2);
    let [left, _] = render_stereo(&mut life, 1.0);
    left
}

fn spectrum_with(change: impl FnOnce(&mut Genotype)) -> Spectrum {
    let mut species = Species::harmonic();
    change(&mut species.body.genotype);
    Spectrum::new(RATE, &steady(species, 200.0))
}

fn over_first_db(spectrum: &Spectrum, hz: f64) -> f64 {
    spectrum.tone_db(hz) - spectrum.tone_db(200.0)
}

#[test]
fn every_body_has_the_power_of_its_amplitude_and_nothing_but_its_partials() {
    for (species, hz, stated_db) in [
        (Species::sine(), 55.0, -154.0),
        (Species::harmonic(), 110.0, -128.0),
        (Species::harmonic(), 3100.0, -128.0),
    ] {
        let left = steady(species, hz);
        assert_near(rms(&left), 0.18 / 2.0, 1e-3);
        let spurs_db = Spectrum::new(RATE, &left).worst_alias_db(&[hz.into()], 24e3);
        assert!(spurs_db.round() <= stated_db, "{spurs_db} dB at {hz} Hz");
    }
}

#[test]
fn brightness_comb_stiffness_and_series_shape_the_partials() {
    for (brightness, slope) in [(0.0, 3.0), (0.8, 1.0), (1.0, 0.5)] {
        let spectrum = spectrum_with(|genes| genes.brightness = brightness);
        assert_near(over_first_db(&spectrum, 3200.0), -20.0 * slope * 16_f64.log10(), 0.1);
    }
    assert!(over_first_db(&spectrum_with(|genes| genes.comb = 1.0), 400.0) < -100.0);
    let stiff = spectrum_with(|genes| genes.stiffness = 0.01);
    assert_near(stiff.peak_hz(550.0..750.0), 600.0 * 1.08, 0.5);
    let metallic = spectrum_with(|genes| genes.series = Series::Metallic);
    assert_near(metallic.peak_hz(300.0..700.0), 200.0 * 2_f64.powf(1.4), 0.5);
}

#[test]
fn vibrato_jitter_and_unison_reach_the_sound() {
    let vibrato = spectrum_with(|genes| (genes.vibrato_hz, genes.vibrato_depth) = (16.0, 0.01));
    assert_near(vibrato.peak_hz(209.0..224.0), 216.0, 0.5);
    let skirt_db =
        |spectrum: Spectrum| spectrum.band_db(1010.0..1060.0) - spectrum.band_db(900.0..1100.0);
    assert!(skirt_db(spectrum_with(|_| ())) < -80.0);
    assert!(skirt_db(spectrum_with(|genes| genes.jitter = 1.0)) > -20.0);
    assert!(skirt_db(spectrum_with(|genes| genes.unison = 1.0)) > -20.0);
}

#[test]
fn damping_dulls_a_quiet_note() {
    let fourth_db = |damping| {
        let mut species = Species::harmonic().with_envelope(Envelope::adsr(0.0, 0.0, 0.25, 0.1));
        species.body.genotype.damping = damping;
        over_first_db(&Spectrum::new(RATE, &steady(species, 200.0)), 800.0)
    };
    // At a quarter of its level, partial k is weaker by 1/k.
    assert_near(fourth_db(1.0) - fourth_db(0.0), -12.04, 0.1);
}

#[test]
fn a_decaying_agent_halves_in_its_half_life_and_dies() {
    let species =
        held().with_lifecycle(Lifecycle::Decay { initial_energy: 1.0, half_life_s: 0.25 });
    let left = steady(species, 400.0);
    assert_near(rms(&left[12_000..24_000]) / rms(&left[..12_000]), 0.5, 1e-3);
    let mut life = small(&scenario_of(&species, 1, Placement::home()), 0);
    run(&mut life, 3.0);
    assert_eq!(life.agents().count(), 0);
}

#[test]
fn a_birth_lands_on_its_frame_and_on_its_side() {
    let mut species = held().with(Update::Pan(1.0));
    species.body.spread = 0.0;
    let mut scenario = Scenario::new();
    scenario.wait(RATE.seconds(1001)).unwrap();
    scenario.create(&species, 1, Placement::home()).unwrap();
    scenario.wait(0.1).unwrap();
    let mut life = at_rate(RATE, &scenario, 0);
    let [left, right] = render_stereo(&mut life, 0.1);
    // The frame of the birth is the foot of the attack.
    assert_eq!(right.iter().position(|x| *x != 0.0), Some(1002 + life.latency_frames()));
    assert_eq!(peak(&left), 0.0);
}

#[test]
fn a_moving_agent_keeps_its_power() {
    let mut species = held().locked().with(Update::Pan(-1.0));
    species.body.spread = 0.0;
    let mut scenario = Scenario::new();
    let group = scenario.create(&species, 1, Placement::at(1000.0)).unwrap();
    scenario.wait(1.0).unwrap();
    let mut life = at_rate(RATE, &scenario, 0);
    run(&mut life, 0.2);
    life.update(group, Update::Pan(1.0));
    let [left, right] = render_stereo(&mut life, 0.3);
    for (left, right) in left.chunks(240).zip(right.chunks(240)) {
        assert_near(rms(left).hypot(rms(right)), 0.18 / 2_f64.sqrt(), 1e-3);
    }
    assert!(peak(&left[14_000..]) == 0.0 && peak(&right[..100]) == 0.0);
}

#[test]
fn notes_hops_updates_and_deaths_never_click() {
    for phonation in [Phonation::Hold, Phonation::Interval, Phonation::Clock, Phonation::Field] {
        let mut species = Species::sine()
            .with_phonation(phonation)
            .with_envelope(Envelope::adsr(0.0, 0.0, 1.0, 0.0));
        (species.pitch.exploration, species.pitch.decision_s, species.pitch.range_octaves) =
            (1.0, 0.2, 1.0);
        species.phonation.legato = 1.0;
        let mut scenario = Scenario::new();
        let group = scenario.create(&species, 1, Placement::at(100.0)).unwrap();
        for update in [Update::Amp(0.0), Update::Amp(0.18), Update::Pan(-1.0), Update::Hz(140.0)] {
            scenario.wait(0.4).unwrap();
            scenario.update(group, update).unwrap();
        }
        scenario.wait(0.2).unwrap();
        let [left, _] = render_stereo(&mut at_rate(RATE, &scenario, 1), 2.0);
        // A sine of 141 Hz moves by 1.9% of its peak a frame, and a 3 ms attack by 1%.
        assert!(max_step(&left) < 0.025 * 0.18, "{phonation:?}: {}", max_step(&left));
        assert!(peak(&left) > 0.1 && left.ends_with(&[0.0; 100]));
    }
}

#[test]
fn a_crowd_stays_under_the_ceiling() {
    let crowd = scenario_of(&Species::saw().with_amp(1.0), 300, Placement::random(1.0..=20_000.0));
    let [left, right] = render_stereo(&mut small(&crowd, 0), 0.2);
    assert!((0.5..0.892).contains(&peak(&left).max(peak(&right))));
}
