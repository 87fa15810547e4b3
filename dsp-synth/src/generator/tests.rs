use super::*;
use crate::rack::{
    CEILING, ClockRate, EnvSource, FilterType, Rack, RackConfig, Setting, SlotConfig,
};
use alloc::{format, string::ToString, vec, vec::Vec};
use dsp_core::testing::{RATE, Spectrum, assert_near, assert_no_alloc, mean, render_stereo};
use dsp_core::{block, prelude::*};

fn rack_of(registry: &Registry, rate: SampleRate, slot: SlotConfig) -> Rack {
    Rack::new(rate, &RackConfig::new([slot]), registry, Seed(0)).unwrap()
}

#[test]
fn a_slider_is_clamped_inverted_quantised_and_then_curved() {
    let param = Param::new("x", "X", 10.0..=1_000.0, 10.0).exp().inverted().with_steps(3);
    assert_eq!(
        [-1.0, 0.2, 0.3, 0.8, 2.0].map(|at| param.value_at(at)),
        [1e3, 1e3, 100.0, 10.0, 10.0]
    );
    assert_eq!((param.position_of(1_000.0), param.nearest(200.0)), (0.0, 100.0));
    let res = Metadata::new("x").param(Control::Resonance).unwrap();
    assert_eq!([0.0, 0.5, 1.0].map(|at| res.value_at(at)), [1.0, 0.55, 0.1]);
}

#[test]
fn the_slips_of_real_files_are_mended_with_a_warning() {
    let mut metadata = Metadata::new("x")
        .with_param(Param::new("rate", "RAT", 0.0..=10.0, 2.0).exp())
        .with_param(Param::new("tone", "TON", 100.0..=300.0, 0.25));
    metadata.pitch_target = Some(PitchTarget::Key("frequency".into()));
    let warnings = metadata.mend().unwrap();
    let fields: Vec<_> = warnings.iter().map(|warning| warning.field()).collect();
    assert_eq!(fields, ["custom_params[0].min", "custom_params[1].default"]);
    assert_eq!([metadata.custom_params[0].min, metadata.custom_params[1].default], [0.001, 150.0]);
    assert_eq!(metadata.pitch_target, None);
}

#[test]
fn metadata_that_cannot_work_is_refused_by_field() {
    let param = |range, default| Param::new("a", "A", range, default);
    let good = || param(0.0..=1.0, 0.5);
    let with = |custom_params| Metadata { custom_params, ..Metadata::new("x") };
    for (mut metadata, field) in [
        (with(vec![good(); 6]), "custom_params"),
        (with(vec![good(); 2]), "custom_params[1].key"),
        (with(vec![param(2.0..=2.0, 2.0)]), "custom_params[0].max"),
        (with(vec![param(2.0..=3.0, 5.0)]), "custom_params[0].default"),
        (with(vec![param(-1.0..=3.0, 1.0).exp()]), "custom_params[0].min"),
        (with(vec![good().with_steps(1)]), "custom_params[0].steps"),
        (
            Metadata { pitch_target: Some(PitchTarget::Index(1)), ..with(vec![good()]) },
            "pitch_target",
        ),
        (Metadata::new("x").with_trim_db(f32::NAN), "output_trim_db"),
        (Metadata::new(" "), "name"),
    ] {
        assert_eq!(metadata.mend().unwrap_err().field(), field);
    }
}

#[test]
fn the_built_in_metadata_needs_no_mending_and_cycles_in_order() {
    let registry = Registry::built_in();
    assert!(registry.iter().len() >= 14);
    let mut name = "SINE".to_string();
    for metadata in registry.iter() {
        assert_eq!(metadata.clone().mend(), Ok(Vec::new()), "{}", metadata.name);
        assert_eq!(registry.get(&name), Some(metadata));
        name = registry.next(&name).unwrap().name.clone();
        assert_eq!(registry.previous(&name), Some(metadata));
    }
    assert_eq!(name, "sine");
}

#[test]
fn a_variant_drives_its_dsp_by_key_and_names_what_is_lacking() {
    let mut registry = Registry::built_in();
    let variant = Metadata { synthdef: "Additive".into(), ..Metadata::new("lone") }
        .with_param(Param::new("glitter", "GLT", 0.0..=1.0, 0.5))
        .with_param(Param::new("num_partials", "NUM", 1.0..=4.0, 1.0));
    let warnings = registry.register_variant(variant).unwrap();
    assert!(
        matches!(&warnings[..], [only] if only.problem().starts_with("`glitter` has no effect"))
    );
    let slot = SlotConfig { env: Some(EnvSource::Off), ..SlotConfig::new("lone") };
    let [left, _] = render_stereo(&mut rack_of(&registry, RATE, slot), 0.5);
    let spectrum = Spectrum::new(RATE, &left);
    assert!(spectrum.tone_db(220.0) - spectrum.tone_db(660.0) > 80.0);

    let error = registry.register_variant(Metadata::new("theremin")).unwrap_err();
    assert!(error.to_string().starts_with("synthdef: there is no DSP called `theremin`"));
}

#[test]
fn a_control_under_noise_engines_key_drives_the_same_sound() {
    let play = |key| {
        let mut registry = Registry::built_in();
        let variant = Metadata { synthdef: "karplusStrong".into(), ..Metadata::new("wire") }
            .with_param(Param::new(key, "", 0.0..=1.0, 0.9));
        registry.register_variant(variant).unwrap();
        render_stereo(&mut rack_of(&registry, RATE, SlotConfig::new("wire")), 0.05)
    };
    assert!(play("stretch_factor") == play("stiffness") && play("stiffness") != play("unheard"));
}

#[test]
fn fm_has_the_sidebands_of_the_bessel_functions() {
    let (registry, mut slot) = (Registry::built_in(), SlotConfig::new("fm"));
    for (key, text) in
        [("env", "off"), ("filter", "off"), ("ratio", "7"), ("index", "1"), ("ien", "0")]
    {
        slot.set_text(registry.get("fm").unwrap(), key, text).unwrap();
    }
    let [left, _] = render_stereo(&mut rack_of(&registry, RATE, slot), 0.5);
    let level = |harmonic: f64| Spectrum::new(RATE, &left).tone_db(220.0 * harmonic);
    for (harmonic, bessel) in [(8.0, 0.440_05), (15.0, 0.114_90), (22.0, 0.019_56)] {
        assert_near(level(harmonic) - level(1.0), 20.0 * libm::log10(bessel / 0.765_20), 0.05);
    }
}

#[test]
fn at_their_defaults_all_lie_within_1_lu_of_minus_23_lufs() {
    let registry = Registry::built_in();
    let lufs = |metadata: &Metadata| {
        let audio =
            render_stereo(&mut rack_of(&registry, RATE, SlotConfig::new(&metadata.name)), 4.0);
        let mut meter = ebur128::EbuR128::new(2, RATE.get(), ebur128::Mode::I).unwrap();
        meter.add_frames_planar_f32(&[&audio[0], &audio[1]]).unwrap();
        meter.loudness_global().unwrap()
    };
    let strays: Vec<_> = (registry.iter().map(|metadata| (&metadata.name, lufs(metadata))))
        .filter(|(_, lufs)| (lufs + 23.0).abs() > 1.0)
        .collect();
    assert!(strays.is_empty(), "{strays:.1?}");
}

/// Sets every slider and switch at random; a third of the sliders go to an end.
fn scramble(rack: &mut Rack, params: &[(Control, Param)], rng: &mut dsp_core::Rng) {
    for (control, param) in params {
        rack.set(0, Setting::Control(*control, param.value_at(rng.uniform(-0.25..=1.25))));
    }
    rack.set(0, Setting::Filter(*rng.pick(FilterType::ALL).unwrap()));
    rack.set(0, Setting::Env(*rng.pick(&[EnvSource::Off, EnvSource::Clock]).unwrap()));
    rack.set(0, Setting::Clock(*rng.pick(&ClockRate::ALL[6..]).unwrap()));
    rack.set(0, Setting::Spread(rng.unit()));
}

fn params_of(metadata: &Metadata) -> Vec<(Control, Param)> {
    metadata.controls().map(|control| (control, metadata.param(control).unwrap())).collect()
}

#[test]
fn under_random_settings_all_stay_finite_under_the_limiter_and_free_of_dc() {
    let (registry, mut rng) = (Registry::built_in(), Seed(1).rng());
    for metadata in registry.iter() {
        let params = params_of(metadata);
        for (rate_hz, tries) in [(8_000, 16), (44_100, 3)] {
            let rate = SampleRate::new(rate_hz).unwrap();
            let mut rack = rack_of(&registry, rate, SlotConfig::new(&metadata.name));
            let [mut left, mut right] = [(); 2].map(|()| vec![0.0; 3 * rate_hz as usize / 2]);
            for attempt in 0..tries {
                assert_no_alloc(|| {
                    scramble(&mut rack, &params, &mut rng);
                    rack.render(&mut left, &mut right);
                });
                let case = format!("{}, try {attempt} at {rate_hz} Hz", metadata.name);
                assert!(block::peak(&left) <= CEILING && block::peak(&right) <= CEILING, "{case}");
                // A window keeps part of a cycle of a low note from counting as DC.
                let span = left.len() as f32;
                let window =
                    |(i, x): (usize, &f32)| x * (1.0 - dsp_core::math::cos_cycles(i as f32 / span));
                let dc = mean(&left.iter().enumerate().map(window).collect::<Vec<_>>());
                assert!(dc.abs() < 1e-3, "{case}: DC of {dc}");
            }
        }
    }
}

#[test]
fn all_are_the_same_at_any_block_length_and_after_a_reset() {
    let registry = Registry::built_in();
    for metadata in registry.iter() {
        let params = params_of(metadata);
        let play = |block: usize| {
            let (mut rack, mut rng) =
                (rack_of(&registry, RATE, SlotConfig::new(&metadata.name)), Seed(2).rng());
            let [mut left, mut right] = [(); 2].map(|()| vec![0.0; 18_000]);
            for (left, right) in left.chunks_mut(3_001).zip(right.chunks_mut(3_001)) {
                left.chunks_mut(block)
                    .zip(right.chunks_mut(block))
                    .for_each(|(l, r)| rack.render(l, r));
                scramble(&mut rack, &params, &mut rng);
            }
            rack.reset();
            let again = render_stereo(&mut rack, 0.05);
            rack.reset();
            assert!(again == render_stereo(&mut rack, 0.05), "{} after a reset", metadata.name);
            [left, right]
        };
        assert!(play(37) == play(3_001), "{}", metadata.name);
    }
}
