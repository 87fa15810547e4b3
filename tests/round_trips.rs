//! Any config that is printed reads back as itself, also after an editor has saved it its own way.

use dspkit::arrange::Preset;
use dspkit::gesture::{self, Archetype, Context, CueSheet, Moment, Tags};
use dspkit::music::{Key, Mode, PitchClass};
use dspkit::synth::generator::{self, Metadata, Param};
use dspkit::synth::rack::{ParamValue, RackConfig};
use dspkit::{Seed, io::config};
use proptest::{collection::vec, option, prelude::*, sample::select, test_runner::RngSeed};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;
use std::fmt::Debug;

/// The same 64 cases on every run, and no file of failures.
fn seeded() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases: 64, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Reads `value` back as printed, and as UTF-16 with a comment and the line ends of Windows.
#[track_caller]
fn assert_round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    let printed = config::to_string(value).unwrap();
    assert_eq!(&config::from_str::<T>(&printed).unwrap(), value);

    let edited = format!("\u{feff}// Mine\n{printed}").replace('\n', "\r\n");
    let bytes: Vec<u8> = edited.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    assert_eq!(&config::load::<T>(&file).unwrap(), value);
}

/// Any characters, with plenty of those that mean something in JSON.
fn text() -> impl Strategy<Value = String> {
    let syntax = select(&['"', '\\', '/', '*', ',', '}', '\n', '\r', '\0', '\u{feff}'][..]);
    vec(prop_oneof![any::<char>(), syntax], 0..24).prop_map(String::from_iter)
}

fn key() -> impl Strategy<Value = Key> {
    let modes = select(&[Mode::Major, Mode::Minor][..]);
    (0..12, modes).prop_map(|(tonic, mode)| Key { tonic: PitchClass::new(tonic), mode })
}

fn finite() -> impl Strategy<Value = f32> {
    use proptest::num::f32::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO
}

fn metadata() -> impl Strategy<Value = Metadata> {
    select(generator::Registry::built_in().iter().cloned().collect::<Vec<_>>())
}

fn archetype() -> impl Strategy<Value = Archetype> {
    select(gesture::Registry::built_in().iter().map(|(_, a)| a.clone()).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_preset(
        mut preset in select(Preset::built_ins()),
        donor in select(Preset::built_ins()),
        (name, key, bpm, swing) in (text(), key(), 20.0..300.0, 0.5..0.75_f32),
    ) {
        (preset.name, preset.key, preset.bpm, preset.swing) = (name, key, bpm, swing);
        (preset.harmony, preset.mix) = (donor.harmony, donor.mix);
        assert_round_trip(&preset);
    }

    #[test]
    fn a_rack(
        mut rack in select(RackConfig::built_ins()),
        (description, bpm, own) in (text(), 20.0..300.0, vec(metadata(), 0..2)),
        slots in vec((option::of(finite()), finite(), any::<bool>(), text()), 8),
    ) {
        (rack.description, rack.bpm, rack.generators) = (description, bpm, own);
        for (slot, (cut, value, mute, key)) in rack.slots.iter_mut().zip(slots) {
            (slot.cut, slot.mute) = (cut, mute);
            slot.params.insert(key, ParamValue::Number(value));
        }
        assert_round_trip(&rack);
    }

    #[test]
    fn generator_metadata(
        mut metadata in metadata(),
        (name, label, frq) in (text(), text(), option::of(finite())),
        [min, max, default] in [finite(), finite(), finite()],
    ) {
        (metadata.description, metadata.defaults.frq) = (name.clone(), frq);
        assert_round_trip(&metadata.with_param(Param::new(&name, &label, min..=max, default)));
    }

    #[test]
    fn an_archetype(
        [mut archetype, donor] in [archetype(), archetype()],
        (description, seconds, level_db) in (text(), finite(), option::of(finite())),
    ) {
        (archetype.description, archetype.duration_base) = (description, seconds);
        (archetype.filter, archetype.particle) = (donor.filter, donor.particle);
        archetype.particle_level_db = level_db;
        assert_round_trip(&archetype);
    }

    /// Tags are only read, so the trip starts from the moments that they describe.
    #[test]
    fn a_tags_file(
        events in vec((text(), 0.0..86_400.0_f64, 0.0..=1.0_f32, key(), any::<bool>()), 1..12),
    ) {
        let (mut sections, mut expected) = (Vec::new(), Vec::new());
        for (kind, start_s, tension, key, is_short_form) in events {
            let (list, moment) = match is_short_form {
                true => ("key_moments", json!({ "type": kind, "second": start_s })),
                false => ("moments", json!({ "event_type": kind, "timestamp": start_s })),
            };
            sections.push(json!({ "tension": tension, "scale": key, list: [moment] }));
            expected.push(Moment::new(kind, start_s, Context::new(tension, 0.5).with_scale(key)));
        }
        expected.sort_by(|a, b| a.start_s.total_cmp(&b.start_s));

        let printed = config::to_string(&json!({ "sections": sections })).unwrap();
        let tags: Tags = config::from_str(&printed).unwrap();
        let sheet = CueSheet::from_tags(&tags, &gesture::Registry::new(), Seed(0)).unwrap();
        let moments: Vec<_> = sheet.moments().map(|(moment, _)| moment.clone()).collect();
        prop_assert_eq!(moments, expected);
    }
}
