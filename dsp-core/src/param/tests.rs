use super::*;
use crate::testing::{RATE, assert_no_alloc};
use crate::{Smoother, choices, params, prelude::*};
use approx::assert_relative_eq;
use std::string::ToString;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Vowel {
    Ah,
    Oo,
}
choices!(Vowel { Ah = "ah", Oo = "oo" });

struct Organ {
    params: OrganParams,
    cutoff: Smoother,
}

params! {
    impl Organ, self.params: OrganParams;

    /// The cutoff,
    /// in two lines.
    cutoff_hz in 20.0..=20_000.0 = 800.0 => self.cutoff.set(cutoff_hz);
    /// A gain.
    gain_db in -12.0..=12.0 = -3.0;
    /// A ratio.
    ratio in 0.25..=4.0 = 1.0, exp(), with_unit("x");
    /// A count.
    ranks: usize in 1..=8 = 3;
    /// A choice.
    vowel: Vowel = Vowel::Oo;
    /// A switch.
    tremulant: bool = false;
}

impl Processor for Organ {
    fn sample_rate(&self) -> SampleRate {
        RATE
    }

    fn reset(&mut self) {
        self.cutoff.reset();
    }

    fn is_idle(&self) -> bool {
        true
    }
}

fn organ() -> Organ {
    let cutoff = Smoother::new(RATE, 0.0, 0.0..=1e6);
    Organ { params: OrganParams::default(), cutoff }.with_defaults()
}

#[test]
fn a_row_gives_its_unit_curve_steps_and_choices() {
    let rows = [0, 1, 2, 3, 4, 5].map(|index| {
        let ParamInfo { unit, min, max, default, curve, steps, .. } = Organ::PARAMS[index];
        (unit, min, max, default, curve, steps)
    });
    let wanted = [
        ("Hz", 20.0, 20_000.0, 800.0, Taper::Exp, None),
        ("dB", -12.0, 12.0, -3.0, Taper::Lin, None),
        ("x", 0.25, 4.0, 1.0, Taper::Exp, None),
        ("", 1.0, 8.0, 3.0, Taper::Lin, Some(8)),
        ("", 0.0, 1.0, 1.0, Taper::Lin, Some(2)),
        ("", 0.0, 1.0, 0.0, Taper::Lin, Some(2)),
    ];
    assert_eq!(rows, wanted);
    assert_eq!(Organ::CUTOFF_HZ.description, "The cutoff, in two lines.");
    assert_eq!((Organ::VOWEL.value_of("AH"), Organ::VOWEL.choice_at(1.0)), (Some(0.0), Some("oo")));
    assert_relative_eq!(Organ::RATIO.value_at(0.75), 2.0);
    assert_relative_eq!(Organ::RATIO.inverted().position_of(2.0), 0.25);
}

#[test]
fn a_setter_clamps_ignores_nan_and_glides_where_its_twin_jumps() {
    let mut organ = organ().with_cutoff_hz(100.0).with_ranks(99);
    organ.set_cutoff_hz(1e9);
    organ.set_cutoff_hz(f32::NAN);
    assert_eq!((organ.cutoff_hz(), organ.cutoff.value(), organ.ranks()), (20_000.0, 100.0, 8));
}

#[test]
fn a_host_reaches_each_parameter_without_a_heap() {
    let (mut organ, mut other, mut saved) = (organ(), organ(), [0.0; 6]);
    assert_no_alloc(|| {
        organ.set_param_by_key("CutoffHz", 440.0).unwrap();
        organ.set_param_by_key(Organ::VOWEL, -5.0).unwrap();
        organ.set_param(3, 4.6);
        organ.set_param(6, 1.0);
        assert!(organ.find_param("cutof_hz").is_err());
        organ.save_params(&mut saved);
        other.restore_params(&saved);
    });
    assert_eq!((other.cutoff_hz(), other.vowel(), other.ranks()), (440.0, Vowel::Ah, 5));
    assert_eq!((other.param(6), other.param_info(6)), (None, None));
    let error = organ.find_param("cutof_hz").unwrap_err().to_string();
    assert_eq!(error, "unknown parameter `cutof_hz`; did you mean `cutoff_hz`?");
}

#[test]
fn a_key_nests_and_is_cut_between_characters() {
    assert_eq!(ParamKey::new("ratio").under("comp").under("strip"), "strip.comp.ratio");
    assert_eq!(ParamKey::new(&"é".repeat(40)).as_str(), "é".repeat(31));
}

#[test]
fn settings_restore_by_key_and_a_bad_one_changes_nothing() {
    let settings = Settings::of(&organ().with_vowel(Vowel::Ah).with_tremulant(true));
    assert_eq!(settings.get("vowel"), Some(&"ah".into()));
    let mut other = organ();
    settings.apply(&mut other).unwrap();
    assert_eq!(Settings::of(&other), settings);

    let mut error = |key: &str, value: SettingValue| {
        let bad = Settings::new().with(Organ::CUTOFF_HZ, 50.0).with(key, value);
        bad.apply(&mut other).unwrap_err().to_string()
    };
    assert_eq!(error("ratoi", 1.0.into()), "ratoi: unknown key; did you mean `ratio`?");
    assert_eq!(error("ratio", 9.0.into()), "ratio: 9 is out of range; use 0.25 to 4");
    assert_eq!(error("ratio", "hi".into()), "ratio: `hi` is no number; use 0.25 to 4");
    assert_eq!(error("vowel", "ee".into()), "vowel: unknown choice `ee`; use one of ah, oo");
    assert_eq!(other.cutoff_hz(), 800.0);
}
