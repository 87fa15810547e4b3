use super::*;
use alloc::{string::ToString, vec, vec::Vec};
use dsp_core::testing::{Conformance, RATE, assert_no_alloc};
use dsp_core::{Smoother, param::Parameters, params, prelude::*};

/// Mono, and neither `Clone` nor `Debug`.
struct Scale {
    rate: SampleRate,
    params: ScaleParams,
    factor: Smoother,
}

params! {
    impl Scale, self.params: ScaleParams;

    /// What each sample is multiplied by.
    factor in 0.0..=4.0 = 1.0 => self.factor.set(factor);
    /// Does nothing.
    spare: bool = false;
}

impl Scale {
    fn new(rate: SampleRate) -> Self {
        let factor = Smoother::new(rate, 1.0, 0.0..=4.0);
        Self { rate, params: ScaleParams::default(), factor }.with_defaults()
    }
}

impl Processor for Scale {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.factor.reset();
    }

    fn is_idle(&self) -> bool {
        true
    }

    fn latency_frames(&self) -> usize {
        3 * usize::from(self.params.spare)
    }
}

impl Effect for Scale {
    fn process(&mut self, block: &mut [f32]) {
        self.factor.multiply(block);
    }
}

fn catalog() -> EffectCatalog {
    let seeded = |rate, seed: Seed| Scale::new(rate).with_factor(seed.rng().unit());
    EffectCatalog::new()
        .with_effect("scale", Scale::new)
        .with_described_effect("half_scale", "Halves.", |rate| Scale::new(rate).with_factor(0.5))
        .with_effect("seeded", seeded)
        .with_effect("stereo", |rate| Scale::build_any(|| Scale::new(rate).with_factor(2.0)))
}

fn configs(texts: &[&str]) -> Vec<EffectConfig> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}

fn build(texts: &[&str]) -> Inserts {
    Inserts::build(RATE, &configs(texts), &catalog(), Seed(1)).unwrap()
}

fn first_frame(effect: &mut impl StereoEffect) -> [f32; 2] {
    let (mut left, mut right) = ([1.0], [-1.0]);
    assert_no_alloc(|| effect.process(&mut left, &mut right));
    [left[0], right[0]]
}

#[test]
fn settings_hold_from_the_first_frame_on_both_sides() {
    assert_eq!(first_frame(&mut build(&["Scale FACTOR=3", "halfScale", "stereo"])), [3.0, -3.0]);
    assert_eq!(first_frame(&mut build(&[])), [1.0, -1.0]);
}

#[test]
fn each_effect_has_a_stream_of_the_seed_and_both_sides_share_it() {
    let gain = |stream| Seed(1).stream(stream).rng().unit();
    let both = gain(0) * gain(1);
    assert_eq!(first_frame(&mut build(&["seeded", "seeded"])), [both, -both]);
}

#[test]
fn an_entry_gives_the_defaults_of_a_new_effect_and_a_name_is_replaced() {
    let catalog = catalog();
    let half = catalog.get("HALF-SCALE").unwrap();
    assert_eq!((half.name(), half.description()), ("half_scale", "Halves."));
    assert_eq!((half.params()[0].default, Scale::FACTOR.default), (0.5, 1.0));
    let replaced = catalog.clone().with_effect("HalfScale", Scale::new);
    assert_eq!(replaced.iter().len(), catalog.iter().len());
    assert_eq!(replaced.get("half_scale").unwrap().params()[0].default, 1.0);
}

#[test]
fn a_repeated_effect_is_numbered_and_latencies_add() {
    let texts = ["SCALE spare=on", "scale spare=true factor=2"];
    let mut inserts = build(&texts);
    let keys: Vec<_> = inserts.params().map(|info| info.key).collect();
    assert_eq!(keys, ["scale.factor", "scale.spare", "scale2.factor", "scale2.spare"]);
    let table = Inserts::params_of(&configs(&texts), &catalog()).unwrap();
    assert!(table.iter().map(|info| info.key).eq(keys));
    assert!(table.iter().map(|info| info.default).eq([1.0, 1.0, 2.0, 1.0]));
    assert_eq!(inserts.latency_frames(), 6);

    assert_no_alloc(|| inserts.set_param_by_key(Scale::FACTOR.under("scale2"), 4.0).unwrap());
    inserts.set_param(4, 0.0);
    inserts.reset();
    assert_eq!((first_frame(&mut inserts), inserts.param(4)), ([4.0, -4.0], None));
}

#[test]
fn an_error_names_the_effect_and_the_key() {
    for (texts, message) in [
        (
            vec!["scale", "scael"],
            "effects[1].effect: unknown effect `scael`; did you mean `scale`?",
        ),
        (vec!["scale facter=1"], "effects[0].facter: unknown key; did you mean `factor`?"),
        (vec!["scale factor=5"], "effects[0].factor: 5 is out of range; use 0 to 4"),
        (vec!["scale"; 17], "effects: has 17 items; give 0 to 16"),
    ] {
        let (configs, catalog) = (configs(&texts), catalog());
        let error = Inserts::validate(&configs, &catalog).unwrap_err();
        assert_eq!(error.to_string(), message);
        assert_eq!(Inserts::params_of(&configs, &catalog).unwrap_err(), error);
        assert_eq!(Inserts::build(RATE, &configs, &catalog, Seed(1)).unwrap_err(), error);
    }
    let slow = Inserts::new(RATE).with("trim", Scale::build_any(|| Scale::new(SampleRate::MIN)));
    let message = "effects[0]: `trim` runs at 8000 Hz; build it at 48000 Hz";
    assert_eq!(slow.check(RATE).unwrap_err().to_string(), message);
}

#[test]
fn text_is_a_name_and_settings() {
    let config = EffectConfig::new("a").with("b", -1.5).with("c", "my hall.wav").with("d", "x=y");
    assert_eq!(" a  b = -1.5\tc='my hall.wav' d=x=y ".parse(), Ok(config));
    for (text, message) in [
        (" ", "effect: the name is missing; write NAME KEY=VALUE …"),
        ("b=1", "effect: the name is missing; write NAME KEY=VALUE …"),
        ("a b c=1", "b: is no setting; write KEY=VALUE"),
        ("a =1", "=1: is no setting; write KEY=VALUE"),
        ("a b=", "b: has no value; write KEY=VALUE"),
        ("a b=\"c", "b: the closing \" is missing"),
        ("a b=1 B=2", "B: is set twice; keep one"),
    ] {
        assert_eq!(text.parse::<EffectConfig>().unwrap_err().to_string(), message);
    }
}

#[cfg(feature = "serde")]
#[test]
fn json_is_one_flat_object() {
    let read = |text: &str| serde_json::from_str::<ChainConfig>(text);
    let chain = read(r#"{ "effects": [{ "factor": 2, "Effect": "scale" }] }"#).unwrap();
    assert_eq!(chain, ChainConfig::new([EffectConfig::new("scale").with(Scale::FACTOR, 2.0)]));
    let json = serde_json::to_string(&chain).unwrap();
    assert_eq!(json, r#"{"version":1,"effects":[{"effect":"scale","factor":2.0}]}"#);
    for (effect, problem) in [
        (r#"{ "factor": 2 }"#, "missing field `effect`"),
        (r#"{ "effect": "a", "EFFECT": "b" }"#, "given twice"),
        (r#"{ "effect": "a", "b": 1, "b": 2 }"#, "given twice"),
        (r#""scale""#, "an object such as"),
    ] {
        let error = read(&alloc::format!(r#"{{ "effects": [{effect}] }}"#)).unwrap_err();
        assert!(error.to_string().contains(problem), "{error}");
    }
    let newer = read(r#"{ "version": 2, "effects": [] }"#).unwrap();
    assert_eq!(newer.validate(&catalog()).unwrap_err().field(), "version");
}

#[test]
fn a_chain_keeps_the_promises() {
    let (chain, catalog) = (configs(&["half_scale", "stereo"]), catalog());
    let build = move |rate| Inserts::build(rate, &chain, &catalog, Seed(1)).unwrap();
    Conformance::stereo_effect(build).check();
}

#[test]
fn a_config_names_an_impulse_among_the_clips_of_its_catalogue() {
    let clip = |rate_hz, taps| dsp_core::clip::Clip::new(rate_hz, taps, None).unwrap();
    let catalog = EffectCatalog::built_in()
        .with_clip("half.wav", clip(48_000, vec![0.5]))
        .with_clip("hour.wav", clip(1, vec![0.0; 3_600]));
    let build = |text| Inserts::build(RATE, &configs(&[text]), &catalog, Seed(1));
    let mut left = [1.0];
    build("convolver impulse=half.wav mix=0.5").unwrap().process(&mut left, &mut [0.0]);
    assert_eq!(left, [0.75]);
    for (text, cause) in [
        ("convolver impulse=gone.wav", "no clip `gone.wav`"),
        ("convolver impulse=hour.wav", "3600 is out of range; use 0 to 60"),
        ("convolver impulse=1", "name of an audio file"),
    ] {
        let error = build(text).unwrap_err();
        assert!(
            error.field() == "effects[0].impulse" && error.problem().contains(cause),
            "{error}"
        );
        assert_eq!(Inserts::validate(&configs(&[text]), &catalog), Err(error));
    }
}
