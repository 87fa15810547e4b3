//! Each drum does what its controls say.

use crate::{SEED, cents, crossing_hz, during, rms_db, share_db, whole_spectrum};
use dsp_core::testing::{RATE, Spectrum, assert_near, max_step, render};
use dsp_core::{block::peak, prelude::*};
use dsp_synth::instrument::*;

fn hit(mut drum: impl Drum + Source, seconds: f64) -> Vec<f32> {
    drum.trigger(1.0);
    render(&mut drum, seconds)
}

fn dry_kick() -> Kick {
    Kick::new(RATE, SEED).with_click(0.0).with_room(0.0)
}

fn difference(a: &[f32], b: &[f32]) -> Vec<f32> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

#[test]
fn the_kicks_sweep_down_and_settle_on_their_tuning() {
    for hz in [35.0, 49.0, 110.0] {
        let kick = hit(dry_kick().with_tune_hz(hz).with_decay_s(1.0), 0.7);
        let boom = hit(Kick808::new(RATE).with_tune_hz(hz), 0.7);
        for sound in [&kick, &boom] {
            assert_near(cents(crossing_hz(during(sound, 0.25..0.7)), hz.into()), 0.0, 3.0);
        }
        assert!(crossing_hz(during(&kick, 0.0..0.03)) > 3.0 * f64::from(hz));
    }
}

#[test]
fn the_kick_is_mostly_sub_with_something_in_each_band_above() {
    let spectrum = whole_spectrum(&hit(Kick::new(RATE, SEED), 0.5));
    assert!(share_db(&spectrum, 35.0..80.0) > -2.0);
    assert!(share_db(&spectrum, 80.0..150.0) > -12.0);
    assert!(share_db(&spectrum, 200.0..500.0) > -16.0);
    assert!(share_db(&spectrum, 2000.0..5000.0) > -32.0);
    assert!(share_db(&spectrum, 0.0..25.0) < -35.0);
}

#[test]
fn the_kick_peaks_in_its_first_15_ms() {
    let kick = hit(dry_kick(), 0.5);
    assert!(peak(during(&kick, 0.0..0.015)) > 1.15 * peak(during(&kick, 0.015..0.5)));
}

#[test]
fn the_kicks_drive_adds_harmonics_and_no_aliases() {
    let tail = |drive| {
        let kick = hit(dry_kick().with_decay_s(2.0).with_drive(drive), 1.0);
        Spectrum::new(RATE, during(&kick, 0.25..1.0))
    };
    let (round, square) = (tail(0.0), tail(1.0));
    assert!(share_db(&square, 200.0..2000.0) > share_db(&round, 200.0..2000.0) + 15.0);
    assert!(share_db(&square, 12_000.0..24_000.0) < -80.0);
}

#[test]
fn the_kicks_room_holds_and_then_shuts() {
    let room = difference(&hit(dry_kick().with_room(1.0), 0.4), &hit(dry_kick(), 0.4));
    let held_db = rms_db(during(&room, 0.03..0.11));
    assert!(held_db > -30.0);
    assert!(rms_db(during(&room, 0.2..0.22)) < held_db - 40.0);
    assert_eq!(peak(during(&room, 0.22..0.4)), 0.0);
}

#[test]
fn a_retrigger_is_no_steeper_than_a_first_hit() {
    let steepest = max_step(&hit(Kick808::new(RATE).with_click(0.0), 0.1));
    let mut drum = Kick808::new(RATE).with_click(0.0);
    let mut roll = Vec::new();
    for gap in 1..60 {
        drum.trigger(1.0);
        roll.extend(render(&mut drum, 0.0015 * f64::from(gap)));
    }
    assert!(max_step(&roll) < 2.0 * steepest);
}

#[test]
fn velocity_scales_the_kick_and_leaves_its_tone() {
    let mut soft = Kick::new(RATE, SEED);
    soft.trigger(0.5);
    let doubled: Vec<f32> = render(&mut soft, 0.5).iter().map(|x| 2.0 * x).collect();
    assert_eq!(doubled, hit(Kick::new(RATE, SEED), 0.5));
}

#[test]
fn decay_is_the_time_to_fall_by_60_db() {
    let sounds = [
        hit(Kick808::new(RATE).with_drive(0.0).with_decay_s(1.0), 0.8),
        hit(Snare::new(RATE, SEED).with_snap(1.0).with_decay_s(1.0), 0.8),
        hit(Clap::new(RATE, SEED).with_decay_s(1.0), 0.8),
        hit(Hats::new(RATE, SEED).with_decay_s(1.0), 0.8),
        hit(Metal::new(RATE).with_decay_s(1.0), 0.8),
    ];
    for sound in sounds {
        let fall_db = rms_db(during(&sound, 0.1..0.3)) - rms_db(during(&sound, 0.6..0.8));
        assert_near(fall_db, 30.0, 1.5);
    }
}

#[test]
fn a_drum_is_idle_on_the_frame_after_its_last() {
    let mut snare = Snare::new(RATE, SEED).with_decay_s(0.25);
    assert!(snare.is_idle());
    snare.trigger(1.0);
    snare.render(&mut [0.0; 11_999]);
    assert!(!snare.is_idle());
    snare.render(&mut [0.0]);
    assert!(snare.is_idle());
}

#[test]
fn a_closed_hat_chokes_an_open_one() {
    let mut hats = Hats::new(RATE, SEED).with_open_decay_s(4.0);
    hats.trigger_open(1.0);
    assert!(rms_db(during(&render(&mut hats, 0.2), 0.15..0.2)) > -25.0);
    hats.trigger(0.001);
    assert!(peak(during(&render(&mut hats, 0.12), 0.004..0.12)) < 0.001);
    assert!(hats.is_idle());
}

#[test]
fn the_hats_stay_out_of_the_mids_and_no_two_are_alike() {
    let mut hats = Hats::new(RATE, SEED);
    let (first, second) = (hit(hats.clone(), 0.2), {
        hats.trigger(1.0);
        render(&mut hats, 0.2);
        hit(hats, 0.2)
    });
    assert!(share_db(&whole_spectrum(&first), 0.0..2000.0) < -30.0);
    assert!(rms_db(&difference(&first, &second)) > rms_db(&first));
}

#[test]
fn the_clap_is_four_slaps() {
    let clap = hit(Clap::new(RATE, SEED).with_spread_s(0.02), 0.1);
    for start in [0.021, 0.039, 0.06] {
        let before_db = rms_db(during(&clap, start - 0.004..start));
        assert!(rms_db(during(&clap, start..start + 0.004)) > before_db + 20.0);
    }
}

#[test]
fn the_snares_shell_rings_at_its_tuning() {
    let shell = hit(Snare::new(RATE, SEED).with_snap(0.0).with_tune_hz(200.0), 0.2);
    assert_near(cents(crossing_hz(during(&shell, 0.08..0.2)), 200.0), 0.0, 10.0);
}

#[test]
fn the_rumble_is_all_bass_and_fills_the_gaps_between_beats() {
    let mut rumble = Rumble::new(RATE);
    let beats = (0..8).flat_map(|_| {
        rumble.trigger(1.0);
        render(&mut rumble, 0.5)
    });
    let roll: Vec<f32> = beats.collect();
    let spectrum = Spectrum::new(RATE, &roll);
    assert!(share_db(&spectrum, 30.0..120.0) > -0.5);
    assert!(share_db(&spectrum, 1000.0..24_000.0) < -80.0);
    let quietest_db = during(&roll, 1.0..4.0).chunks(6000).map(rms_db).fold(0.0, f64::min);
    assert!(quietest_db > rms_db(&roll) - 8.0);
}

#[test]
fn the_metal_at_its_brightest_and_highest_does_not_alias() {
    for tune_hz in [440.0, 1500.0, 3000.0] {
        let metal = Metal::new(RATE).with_tune_hz(tune_hz).with_brightness(1.0).with_decay_s(4.0);
        let spectrum = Spectrum::new(RATE, &hit(metal, 0.25));
        // Sidebands past Nyquist would come down on the far side of it.
        let loudest_db = spectrum.band_db(0.0..24_000.0);
        for (carrier, modulator) in [(1.0, 2_f64.sqrt()), (2.756, 2.171)] {
            let sidebands =
                (0..200).map(|k| f64::from(tune_hz) * (carrier + f64::from(k) * modulator));
            let first_hz = sidebands.into_iter().find(|&hz| hz > 24_000.0).unwrap();
            assert!(spectrum.tone_db(48_000.0 - first_hz) < loudest_db - 60.0, "{tune_hz} Hz");
        }
    }
}
