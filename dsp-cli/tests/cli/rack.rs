//! `dspkit rack`, and `list`, `show` and `check` for racks.

use crate::folder::Folder;
use crate::generator::{peak, pitch_hz};
use approx::assert_abs_diff_eq;
use dspkit::io::midi::{Message, Sequence};
use dspkit::music::Tempo;

const TWO_SINES: &str = r#"{ "slots": [
    { "generator": "sine", "dec": 10, "pan": -1 },
    { "generator": "sine", "dec": 10, "pan": 1 }
] }"#;

fn during(samples: &[f32], start_s: f64, end_s: f64) -> &[f32] {
    &samples[(start_s * 48e3) as usize..(end_s * 48e3) as usize]
}

/// 120 BPM for two beats and then 60, so that beat 3 falls at 2 s and the end at 4 s.
fn slowing() -> Sequence {
    let mut sequence = Sequence::new(Tempo::new(120.0).unwrap()).with_length_beats(5.0);
    sequence.add_tempo(2.0, Tempo::new(60.0).unwrap());
    sequence
}

#[test]
fn each_built_in_sounds_the_same_from_the_file_that_show_prints() {
    let folder = Folder::new();
    for name in ["cellar", "lanterns"] {
        assert!(folder.ok("list racks").stdout.contains(name));
        folder.write("copy.json", folder.ok(&format!("show rack {name}")).stdout);
        assert_eq!(folder.json("check copy.json")["kind"], "rack");
        assert!(
            folder.json(&format!("rack {name} --seconds 1 -o own.wav"))["peak"].as_f64()
                > Some(0.1)
        );
        folder.ok("rack copy.json --seconds 1");
        assert!(folder.read("own.wav") == folder.read("copy.wav"), "{name}");
    }
}

#[test]
fn the_stems_sum_to_the_mix_on_any_number_of_threads() {
    let folder = Folder::new();
    folder.ok("rack cellar --seconds 1 --bits 32 --threads 1 -o alone.wav");
    let report = folder.json("rack cellar --seconds 1 --bits 32 --threads 3 --stems parts");
    assert!(folder.read("alone.wav") == folder.read("cellar.wav"));
    let (stems, (_, [mut rest, _])) =
        (report["stems"].as_array().unwrap(), folder.wav("cellar.wav"));
    assert!(stems.len() == 9 && folder.path("parts/1-kick.wav").is_file());
    for stem in stems {
        dspkit::block::add_scaled(&mut rest, &folder.wav(stem.as_str().unwrap()).1[0], -1.0);
    }
    assert!(peak(&rest) < 1e-4);
}

#[test]
fn a_midi_file_plays_its_channels_on_their_slots_by_its_tempo_map() {
    let (folder, mut sequence) = (Folder::new(), slowing());
    let pedal = |value| Message::Controller { number: 64, value };
    let low = sequence.add_part("low", 0).add_note(0.0..0.1, 69, 127);
    low.add_message(0.0, pedal(127)).add_message(2.0, pedal(0));
    let high = sequence.add_part("high", 1).add_note(3.0..4.0, 81, 127);
    high.add_message(3.5, Message::PitchBend(-1.0));
    sequence.add_part("lost", 4).add_note(0.0..1.0, 60, 100);
    folder.write("song.mid", sequence.to_bytes());
    folder.write("two.json", TWO_SINES);

    let run = folder.ok("rack two.json --midi song.mid --bits 32");
    assert!(run.stderr.contains("no slot hears 1 of the notes on MIDI channel 5"));
    let (_, [left, right]) = folder.wav("two.wav");
    assert_eq!(left.len(), 4 * 48_000);
    assert_abs_diff_eq!(pitch_hz(during(&left, 0.5, 0.9)), 440.0, epsilon = 0.1);
    assert!(peak(during(&left, 0.8, 0.9)) > 0.01 && peak(during(&left, 1.5, 4.0)) < 1e-4);
    let onset = right.iter().position(|x| x.abs() > 1e-5).unwrap();
    assert!((96_000..96_020).contains(&onset), "{onset}");
    assert_abs_diff_eq!(pitch_hz(during(&right, 2.1, 2.4)), 880.0, epsilon = 0.2);
    assert_abs_diff_eq!(pitch_hz(during(&right, 2.6, 2.9)), 783.99, epsilon = 0.2);
    assert_eq!(folder.json("rack two.json --midi song.mid --tail 0.5")["seconds"], 4.5);
}

#[test]
fn a_slot_that_stays_on_the_clock_follows_the_tempo_of_the_midi_file() {
    let folder = Folder::new();
    let slots = r#"{ "bpm": 99, "slots": [
        { "generator": "sine", "env": "midi" }, { "generator": "saw", "env": "clk", "dec": 0.05 }
    ] }"#;
    folder.write("click.json", slots);
    folder.write("song.mid", slowing().to_bytes());
    folder.ok("rack click.json --midi song.mid");
    let (_, [left, _]) = folder.wav("click.wav");
    let sounding: Vec<_> = (0..40).filter(|i| peak(&left[4_800 * i..][..4_000]) > 0.01).collect();
    assert_eq!(sounding, [0, 5, 10, 20, 30]);
}

#[test]
fn a_broken_rack_or_midi_file_is_named_and_nothing_is_written() {
    let folder = Folder::new();
    for (slot, cause) in [
        (r#"{ "generator": "karplos" }"#, "slots[0].generator: unknown generator `karplos`; did"),
        (r#"{ "generator": "saw", "gain": 3 }"#, "did you mean `gain_db`?"),
        (r#"{ "generator": "saw", "cut": 5 }"#, "bad.json:2: slots[0].cut"),
        (r#"{ "generator": "saw", "clock": "x3" }"#, "slots[0].clock"),
        (r#"{ "generator": "fm", "params": { "fold": 1 } }"#, "slots[0].params.fold"),
    ] {
        folder.write("bad.json", format!("{{ \"slots\": [\n{slot}] }}"));
        folder.fails("rack bad.json --stems parts", cause);
        folder.fails("check bad.json", cause);
    }
    folder.write("cut.mid", &slowing().to_bytes()[..30]);
    folder.fails("rack cellar --midi cut.mid", "cut.mid");
    folder.fails("rack cellar --midi bad.json", "MIDI");
    folder.write("empty.mid", Sequence::new(Tempo::MAX).to_bytes());
    folder.fails("rack cellar --midi empty.mid", "nothing to play");
}
