use super::*;
use core::f64::consts::SQRT_2;
use dsp_core::{block, combinator::Gain, testing::max_step, units};
use proptest::{collection::vec as vec_of, prelude::*, test_runner::RngSeed};

#[test]
fn groups_and_sends_come_after_inserts_and_fader() {
    let (mut mixer, mut remote) = plain(1);
    let times = |gain| Strip::new().with_insert("trim", Gain::new(RATE, gain));
    let room = remote.add_bus(times(100.0)).unwrap();
    let group = remote.add_bus(times(2.0)).unwrap();
    let strip = times(3.0).with_gain_db(20.0).routed_to(group).with_send(room, 0.5);
    let bus = remote.add_bus(strip).unwrap();
    remote.play(bus, Step::new(1.0)).unwrap();
    assert_eq!(left(&mut mixer, 1), [30.0 * (2.0 + 50.0)]);

    remote.set_send(bus, room, 0.25).and(remote.set_muted(group, true)).unwrap();
    remote.set_param(room, Gain::GAIN_DB.under("trim"), 0.0).unwrap();
    remote.set_pan(MASTER, 1.0).and(remote.set_gain_db(bus, 0.0)).unwrap();
    let [left, right] = settled(&mut mixer);
    assert_near(right, 0.75 * SQRT_2, 1e-6);
    assert_eq!(left, 0.0);
}

#[test]
fn the_master_stays_under_its_ceiling_whatever_its_fader() {
    let (mut mixer, mut remote) = Mixer::with_remote(RATE, 1);
    remote.play(MASTER, Step::new(2.0)).unwrap();
    remote.set_gain_db(MASTER, 12.0).unwrap();
    let peak = block::peak(&left(&mut mixer, 48_000));
    assert!((0.8..=0.8913).contains(&peak), "{peak}");
}

#[test]
fn ducking_is_a_trapezium_in_decibels() {
    let (mut mixer, mut remote) = plain(3);
    let [other, speech] = [(); 2].map(|()| remote.add_bus(Strip::new().with_pan(1.0)).unwrap());
    let strip = Strip::new().ducked_by(speech).ducked_by(other).with_duck_depth_db(-20.0);
    let strip = strip.with_duck_attack_s(0.1).with_duck_hold_s(0.3).with_duck_release_s(0.4);
    let music = remote.add_bus(strip).unwrap();
    remote.play(music, Step::new(1.0)).unwrap();
    remote.play(other, Step::new(0.007)).unwrap();
    let word = Step { frames: Some(9600), ..Step::new(0.008) };
    remote.play(speech, Playback::new(word).with_start_s(0.1)).unwrap();

    let mut out = left(&mut mixer, 24_000);
    assert_eq!(remote.levels(music).unwrap().ducking_db, 20.0);
    out.extend(left(&mut mixer, 30_000));
    let corners = [(0.1, 0.0), (0.15, -10.0), (0.21, -20.0), (0.59, -20.0), (0.8, -10.0)];
    for (seconds, db) in corners {
        // It trails the key by up to two cells, which is 1 dB of this attack.
        assert_near(units::gain_to_db(out[RATE.frames(seconds) as usize]), db, 1.0);
    }
    assert!(out[48_500..].iter().all(|&x| x == 1.0) && max_step(&out) < 5e-4);
}

#[test]
fn meters_read_a_sine_and_fall_after_it() {
    use dsp_core::oscillator::{Oscillator, Waveform};
    let (mut mixer, mut remote) = plain(1);
    let bus = remote.add_bus(Strip::new().with_gain_db(-9.0).with_pan(-1.0)).unwrap();
    remote.play(bus, Oscillator::new(RATE, Waveform::Sine, 997.0).take(3.0)).unwrap();
    render(&mut mixer, 140_000);
    let BusLevels { peak_db, rms_db, ducking_db } = remote.levels(bus).unwrap();
    assert_near(peak_db[0], -9.0 + 3.01, 0.02);
    assert_near(rms_db[0], -9.0, 0.02);
    assert_eq!([peak_db[1], rms_db[1], ducking_db], [-120.0, -120.0, 0.0]);

    render(&mut mixer, 4_000 + 48_000);
    let later = remote.levels(MASTER).unwrap();
    assert_near(later.peak_db[0], -6.0 - 20.0, 0.2);
    assert_near(later.rms_db[0], -9.0 - 4.343 / 0.3, 0.1);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(64)
    })]

    #[test]
    fn clicks_that_start_together_are_one_click_by_every_way(
        master in 0..200_usize,
        strips in vec_of((0..300_usize, 0..8_usize, 0..8_usize, 0..300_u64), 1..8),
    ) {
        let (mut mixer, mut remote) = Mixer::with_master(RATE, 8, late(master)).unwrap();
        // Each bus, how many ways lead from it to the output, and the longest of them.
        let mut buses = vec![(MASTER, 1.0, master)];
        let (mut height, mut longest) = (0.0, 0);
        for (latency, output, send, source_latency) in strips {
            let [output, send] = [output, send].map(|index| buses[index % buses.len()]);
            let strip = late(latency).routed_to(output.0).with_send(send.0, 1.0);
            let (ways, latency) = (output.1 + send.1, latency + output.2.max(send.2));
            let bus = remote.add_bus(strip).unwrap();
            remote.play(bus, Step::click(source_latency)).unwrap();
            buses.push((bus, ways, latency));
            height += ways;
            longest = longest.max(latency + source_latency as usize);
        }
        prop_assert_eq!(mixer.latency_frames(), longest);
        let out: Vec<_> = (0..30).flat_map(|_| left(&mut mixer, 100)).collect();
        prop_assert_eq!(sounding(&out), [(longest, height)]);
        prop_assert!(mixer.is_idle() && remote.source_count() == 0);
    }
}
