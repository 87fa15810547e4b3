//! The post-chain, the clock and the mixer.

use super::*;
use crate::generator::{Amplitude, Controls, Generator, Metadata, Output};
use dsp_core::testing::{Conformance, rms};
use dsp_core::{block::peak, music::Tempo, units::gain_to_db};

#[test]
fn it_keeps_the_promises() {
    let slider = |control| move |rack: &mut Rack, x| rack.set(0, Setting::Control(control, x));
    let set = |setting| move |rack: &mut Rack| rack.set(0, setting);
    let lead = SlotConfig { echo: 0.2, ..slot("sine", "env=midi cut=2000") };
    let (config, registry) = (RackConfig::new([lead]), Registry::built_in());
    Conformance::stereo_source(move |rate| Rack::new(rate, &config, &registry, Seed(0)).unwrap())
        .start(|rack| rack.midi(&[0x90, 57, 127, 52, 100]))
        .stop(|rack| rack.midi(&[0xb0, 123, 0]))
        .control("cut", 200.0..=8_000.0, slider(Control::Cutoff))
        .control("res", 0.1..=1.0, slider(Control::Resonance))
        .control("atk", 0.002..=0.1, slider(Control::Attack))
        .control("dec", 0.5..=4.0, slider(Control::Decay))
        .control("spread", 0.0..=1.0, |rack, x| rack.set(0, Setting::Spread(x)))
        .control("gain", -20.0..=0.0, |rack, x| rack.set(0, Setting::GainDb(x)))
        .control("pan", -1.0..=1.0, |rack, x| rack.set(0, Setting::Pan(x)))
        .control("echo", 0.0..=1.0, |rack, x| rack.set(0, Setting::Echo(x)))
        .control("reverb", 0.0..=0.5, |rack, x| rack.set(0, Setting::Reverb(x)))
        .control("master", -20.0..=0.0, Rack::set_gain_db)
        .event("filter off", set(Setting::Filter(FilterType::Off)))
        .event("high-pass", set(Setting::Filter(FilterType::HighPass)))
        .event("bend", |rack| rack.midi(&[0xe0, 0, 127]))
        .event("mute", set(Setting::Mute(true)))
        .event("unmute", set(Setting::Mute(false)))
        .event("drone", set(Setting::Env(EnvSource::Off)))
        .event("tempo", |rack| rack.set_tempo(Tempo::MAX))
        .event("back to MIDI", set(Setting::Env(EnvSource::Midi)))
        .check();
}

/// The other generators wrap instruments, which are checked as such.
#[test]
fn the_generators_that_are_no_instrument_keep_the_promises() {
    let test = |name: &str, settings: &str| {
        let (config, registry) = (RackConfig::new([slot(name, settings)]), Registry::built_in());
        Conformance::stereo_source(move |rate| {
            Rack::new(rate, &config, &registry, Seed(0)).unwrap()
        })
        .start(|rack| rack.midi(&[0x90, 48, 127]))
        .stop(|rack| rack.midi(&[0xb0, 123, 0]))
    };
    for name in ["saw", "fm", "additive"] {
        test(name, "env=midi dec=1").check();
    }
    test("chaos", "env=midi dec=1").random().check();
    // Each of its harmonics is noise two hertz wide, whose level takes seconds to average.
    test("comb", "env=midi dec=10").random().seconds(4.0).check();
}

#[test]
fn each_filter_has_its_textbook_gain_at_the_cutoff_and_an_octave_above() {
    let level_db = |filter: &str, hz: f64| {
        let settings = alloc::format!("env=off cut=300 res=0.5 frq={hz} filter={filter}");
        spectrum(&mut rack([slot("sine", &settings)])).tone_db(hz)
    };
    for (filter, at_cutoff, above) in
        [("lp", 6.02, -10.0), ("hp", 6.02, 2.04), ("bp", 0.0, -10.0), ("lp2", -3.01, -12.3)]
    {
        assert_near(level_db(filter, 300.0) - level_db("off", 300.0), at_cutoff, 0.05);
        assert_near(level_db(filter, 600.0) - level_db("off", 600.0), above, 0.05);
    }
    assert!(level_db("notch", 300.0) < -80.0);
}

#[test]
fn the_envelope_peaks_after_the_attack_and_is_over_after_the_decay() {
    let mut rack = rack([slot("sine", "frq=4000 atk=0.1 dec=0.2 clock=/4")]);
    let latency = rack.latency_frames();
    let levels: Vec<_> = left(&mut rack, 0.4)[latency..].chunks(48).map(peak).collect();
    assert_near(levels[49] / levels[99], 0.5, 0.01);
    assert!(levels[99].max(levels[100]) == peak(&levels));
    assert!(levels[280] > 1e-4 && levels[301] < 1e-5);
}

/// A generator of one click for each trigger, or of a constant `level`.
struct Probe {
    next: f32,
    level: f32,
}

impl Generator for Probe {
    fn set_controls(&mut self, _: &Controls) {}

    fn render(&mut self, out: Output<'_>) {
        for sample in out.mono() {
            self.level = -self.level;
            *sample = core::mem::take(&mut self.next) + self.level;
        }
    }

    fn reset(&mut self) {}

    fn trigger(&mut self, velocity: f32) {
        self.next = 0.5 * velocity;
    }

    fn amplitude(&self) -> Amplitude {
        Amplitude::Own
    }
}

fn probe(level: f32, trim_db: f32, clock: ClockRate) -> Rack {
    let mut registry = Registry::new();
    let metadata = Metadata::new("probe").with_trim_db(trim_db);
    registry.register(metadata, move |_, _| Probe { next: 0.0, level }).unwrap();
    let slot = SlotConfig {
        filter: Some(FilterType::Off),
        clock: Some(clock),
        ..SlotConfig::new("probe")
    };
    Rack::new(RATE, &RackConfig { bpm: 293.0, ..RackConfig::new([slot]) }, &registry, Seed(0))
        .unwrap()
}

fn clicks(rack: &mut Rack, seconds: f64) -> Vec<usize> {
    let audio = left(rack, seconds);
    (0..audio.len()).filter(|&frame| audio[frame] > 0.1).collect()
}

#[test]
fn every_clock_rate_triggers_on_its_frame_from_time_zero() {
    let beats =
        [32.0, 16.0, 12.0, 8.0, 4.0, 2.0, 1.0, 0.5, 0.25, 0.125, 1.0 / 12.0, 0.0625, 0.03125];
    for (&clock, beats) in ClockRate::ALL.iter().zip(beats) {
        let (mut rack, period_s) = (probe(0.0, 0.0, clock), beats * 60.0 / 293.0);
        let latency = rack.latency_frames();
        let heard = clicks(&mut rack, period_s + 0.5);
        let frame = |tick| libm::round(tick as f64 * period_s * 48e3) as usize + latency;
        assert!(
            heard.len() >= 2 && heard.iter().copied().eq((0..heard.len()).map(frame)),
            "{clock}"
        );
    }
}

#[test]
fn a_change_of_tempo_keeps_the_place_in_the_beat_and_a_jump_moves_it() {
    let mut rack = probe(0.0, 0.0, ClockRate::Beat);
    let latency = rack.latency_frames();
    rack.set_tempo(Tempo::new(120.0).unwrap());
    left(&mut rack, 0.25);
    rack.set_tempo(Tempo::new(60.0).unwrap());
    assert_eq!(clicks(&mut rack, 1.0), [24_000 + latency]);
    rack.set_beat(7.75);
    assert_eq!(clicks(&mut rack, 1.0), [12_000 + latency]);
}

#[test]
fn a_generator_that_blows_up_is_held_at_the_ceiling_before_its_trim() {
    for level in [3.0, 1e9] {
        let audio = left(&mut probe(level, -6.0, ClockRate::Beat), 0.1);
        assert_near(gain_to_db(peak(&audio) / (0.5 * CEILING)), -6.0, 0.05);
    }
    assert!(left(&mut probe(f32::NAN, 0.0, ClockRate::Beat), 0.1).iter().all(|x| x.is_finite()));
}

#[test]
fn gain_pan_and_mute_act_on_their_own_slot() {
    let tone = |hz: &str| slot("sine", &alloc::format!("env=off filter=off frq={hz}"));
    let mut rack = rack([
        tone("300"),
        SlotConfig { gain_db: -12.0, ..tone("500") },
        SlotConfig { pan: 1.0, ..tone("700") },
        SlotConfig { mute: true, ..tone("900") },
    ]);
    let [left, right] = render_stereo(&mut rack, 0.4).map(|side| Spectrum::new(RATE, &side));
    assert_near(left.tone_db(500.0) - left.tone_db(300.0), -12.0, 0.01);
    assert_near(right.tone_db(700.0) - right.tone_db(300.0), 3.01, 0.01);
    assert!(left.tone_db(700.0).max(right.tone_db(900.0)) < -120.0);
}

#[test]
fn spread_parts_the_sides_and_leaves_their_sum() {
    let sides = |settings| render_stereo(&mut rack([slot("saw", settings)]), 1.0);
    let ([plain, _], [left, right]) = (sides("env=off"), sides("env=off spread=1"));
    assert!(rms(&right) > 2.0 * rms(&left));
    assert!((0..plain.len()).all(|i| (left[i] + right[i] - 2.0 * plain[i]).abs() < 1e-4));
}

#[test]
fn the_stems_of_the_built_in_racks_all_sound_and_sum_to_the_mix() {
    let (registry, rate) = (Registry::built_in(), SampleRate::new(22_050).unwrap());
    for config in RackConfig::built_ins() {
        let name = &config.name;
        let build = || Rack::new(rate, &config, &registry, Seed(3)).unwrap();
        let mut rest = left(&mut build(), 5.0);
        for part in (0..config.slots.len()).map(Stem::Slot).chain([Stem::Returns]) {
            let stem = left(&mut build().into_stem(part), 5.0);
            assert!(peak(&stem) > 0.005, "{part:?} of {name}");
            dsp_core::block::add_scaled(&mut rest, &stem, -1.0);
        }
        assert!(peak(&rest) < 1e-4, "{name}");
        let is_heard = |channel, key| {
            config.slots.iter().enumerate().any(|(i, slot)| slot.hears(i, channel, key))
        };
        assert!((0..16).all(|channel| (0..128).all(|key| is_heard(channel, key))));
    }
}

#[test]
fn a_broken_config_is_refused_by_field() {
    let saw = || SlotConfig::new("saw");
    let params = [("fold".into(), ParamValue::Number(2.0))].into();
    for (slot, field) in [
        (SlotConfig::new("sqw"), "slots[1].generator"),
        (SlotConfig { cut: Some(f32::NAN), ..saw() }, "slots[1].cut"),
        (SlotConfig { voices: Some(17), ..saw() }, "slots[1].voices"),
        (SlotConfig { channels: Some([0].into()), ..saw() }, "slots[1].channels"),
        (SlotConfig { keys: Some([60, 50]), ..saw() }, "slots[1].keys"),
        (SlotConfig { steps: "H4".into(), ..saw() }, "slots[1].steps"),
        (SlotConfig { params, ..SlotConfig::new("chaos") }, "slots[1].params.fold"),
    ] {
        let error = RackConfig::new([saw(), slot]).validate(&Registry::built_in()).unwrap_err();
        assert_eq!(error.field(), field);
    }
    let nine = RackConfig::new(alloc::vec![saw(); 9]);
    assert_eq!(nine.validate(&Registry::built_in()).unwrap_err().field(), "slots");
}
