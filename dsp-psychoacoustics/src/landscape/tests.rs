use super::*;
use crate::{Timbre, erb};
use dsp_core::{
    SampleRate, Seed,
    testing::{RATE, assert_near, assert_no_alloc, on_each_simd_level, sine},
    units::ratio_to_cents,
};

const C: f32 = 261.63;

pub(crate) fn render(rate: SampleRate, partials: &[Partial], seconds: f64) -> Vec<f32> {
    let mut mix = vec![0.0; rate.frames(seconds) as usize];
    for partial in partials.iter().filter(|partial| partial.hz < rate.nyquist_hz()) {
        let tone = sine(rate, partial.hz.into(), partial.amplitude.into(), seconds);
        mix.iter_mut().zip(tone).for_each(|(sum, sample)| *sum += sample);
    }
    mix
}

fn listener(rate: SampleRate) -> Listener {
    Listener::new(rate, &HearingConfig::default()).unwrap()
}

fn fifth(timbre: &Timbre) -> Vec<Partial> {
    timbre.chord(&[C, 1.5 * C]).collect()
}

fn landscape_of(partials: &[Partial]) -> Landscape {
    Landscape::from_partials(&HearingConfig::default(), partials.iter().copied()).unwrap()
}

#[test]
fn over_c_and_g_the_mirror_turns_the_best_third_from_major_to_minor() {
    for timbre in [Timbre::sine(), Timbre::harmonic(4, 1.0), Timbre::default()] {
        let mut listener = listener(RATE);
        listener.listen(&render(RATE, &fifth(&timbre), 0.5));
        for (mirror, third) in [(0.0, 5.0 / 4.0), (1.0, 6.0 / 5.0)] {
            listener.set_mirror_weight(mirror);
            let best = listener.landscape().pitches(1.15 * C..=1.29 * C).best().unwrap();
            assert_near(ratio_to_cents(best.hz / (third * C)), 0.0, 5.0);
        }
    }
}

#[test]
fn audio_at_any_rate_and_level_gives_the_landscape_of_its_partials() {
    let partials = fifth(&Timbre::harmonic(2, 1.0));
    let expected = landscape_of(&partials);
    for (hz, gain) in [(8_000, 1.0), (44_100, 1e-3), (192_000, 0.1), (384_000, 1.0)] {
        let rate = SampleRate::new(hz).unwrap();
        let mut listener = listener(rate);
        listener.listen(&render(rate, &partials, 0.6).iter().map(|x| x * gain).collect::<Vec<_>>());
        assert_eq!(listener.landscape().partials().len(), 4);
        for (got, expected) in listener.landscape().consonance().iter().zip(&*expected.consonance())
        {
            assert_near(*got, f64::from(*expected), 0.01);
        }
    }
}

#[test]
fn in_audio_two_sines_are_roughest_near_a_quarter_of_an_erb_and_one_is_smooth() {
    let mut listener = listener(RATE);
    let mut mean_roughness = |tones_hz: &[f32]| {
        let audio = render(RATE, &Timbre::sine().chord(tones_hz).collect::<Vec<_>>(), 1.0);
        let mut sum = 0.0;
        listener.reset();
        listener.listen(&audio[..24_000]);
        let hops = listener.listen_each(&audio[24_000..], |l| sum += l.total_roughness_ratio());
        sum / hops as f32
    };
    for hz in [110.0, 440.0, 1000.0, 3000.0] {
        assert_eq!(mean_roughness(&[hz]), 0.0);
        let curve: [f32; 13] = core::array::from_fn(|step| {
            mean_roughness(&[hz, erb::to_hz(erb::from_hz(hz) + 0.05 * step as f32)])
        });
        let roughest = (0..13).max_by_key(|&step| curve[step].to_bits()).unwrap();
        assert_near(0.05 * roughest as f64, 0.25, 0.051);
    }
}

#[test]
fn the_landscape_is_the_same_at_any_block_length_and_simd_level_and_after_reset() {
    let audio = render(RATE, &fifth(&Timbre::default()), 0.2);
    let mut listener = listener(RATE);
    let silence = listener.landscape().clone();
    listener.listen(&audio);
    let expected = listener.landscape().clone();
    on_each_simd_level(|| {
        for frames in [1, 37, 512, 5000] {
            listener.reset();
            assert!(*listener.landscape() == silence);
            let hops: usize = audio.chunks(frames).map(|b| listener.listen_each(b, |_| ())).sum();
            assert!(hops == 18 && *listener.landscape() == expected);
        }
    });
}

#[test]
fn nothing_allocates_after_set_up_even_in_clones() {
    let mut rng = Seed(1).rng();
    let noise: Vec<_> = (0..5000).map(|_| rng.normal()).collect();
    let mut listener = listener(RATE).clone();
    let mut surveyor = Surveyor::new(&HearingConfig::default()).unwrap().clone();
    let mut snapshot = listener.landscape().clone();
    assert_no_alloc(|| {
        listener.listen_each(&noise, |landscape| snapshot.clone_from(landscape));
        listener.set_harmonic_limit(32);
        listener.set_roughness_k(2.0);
        listener.reset();
        let crowd = (0..30_000).map(|_| Partial::new(rng.uniform(0.0..=9000.0), 0.1));
        snapshot.clone_from(surveyor.survey(crowd));
        snapshot.set_mirror_weight(1.0);
        let search = snapshot.pitches(100.0..=4000.0).avoiding([440.0], 1.0);
        assert!(search.best().and(search.draw(&mut rng, 8.0)).is_some());
        assert!(snapshot.roughness().percentile(95.0) > 0.5);
    });
}

#[test]
fn garbage_leaves_it_in_range_and_silence_brings_it_to_rest() {
    let mut listener = listener(RATE);
    let garbage = [f32::NAN, 0.5, f32::INFINITY, -1e30, 9e11, 1e-30, 1e5, -3e6].repeat(300);
    listener.set_mirror_weight(f32::NAN);
    listener.set_roughness_k(f32::NAN);
    for block in [garbage, vec![0.0; 96_000]] {
        listener.listen_each(&block, |landscape| {
            assert!(landscape.layers.iter().all(|value| value.is_finite() && *value >= 0.0));
            assert!(landscape.consonance().max() <= 1.0 && landscape.total_roughness() <= 1.0);
        });
    }
    let landscape = listener.landscape();
    assert_eq!((landscape.power().max(), landscape.total_intensity()), (0.0, 0.0));
    assert!(landscape.consonance().iter().all(|&value| value == 0.5));
    assert_eq!(landscape.mirror_weight(), 0.3);
}

#[test]
fn any_valid_config_gives_a_landscape_in_range() {
    let mut rng = Seed(5).rng();
    for _ in 0..200 {
        let mut either =
            |low: f32, high: f32| [low, high, rng.uniform(low..=high)][rng.below(3) as usize];
        let min_hz = 20.0 * either(0.0, 9.8).exp2();
        let mut config = HearingConfig {
            min_hz,
            max_hz: either(min_hz * 1.06, 20_000.0),
            bins_per_octave: either(12.0, 384.0) as u32,
            ..HearingConfig::default()
        };
        config.harmonicity.harmonic_limit = either(1.0, 32.0) as u32;
        config.harmonicity.tolerance_cents = either(1.0, 100.0);
        config.harmonicity.root_exponent = either(1.0, 4.0);
        config.harmonicity.rolloff = either(0.0, 4.0);
        config.nsgt.max_q = either(8.0, 600.0);
        config.nsgt.max_window_s = either(0.01, 0.05);
        let rate = SampleRate::new(either(8e3, 384e3) as u32).unwrap();
        let mut listener = Listener::new(rate, &config).unwrap();
        listener.listen(&(0..3000).map(|_| rng.normal()).collect::<Vec<_>>());
        let ends = [0.99, 1.0, 1.01].map(|near| [near * config.min_hz, near * config.max_hz]);
        let listed = Landscape::from_partials(&config, Timbre::sine().chord(ends.as_flattened()));
        for landscape in [listener.landscape(), &listed.unwrap()] {
            assert!(landscape.layers.iter().all(|value| value.is_finite() && *value >= 0.0));
            assert!(landscape.pitches(0.0..=1e6).best().unwrap().consonance <= 1.0);
        }
    }
}

#[test]
fn a_live_update_gives_what_a_config_would() {
    let partials = fifth(&Timbre::default());
    let mut config = HearingConfig::default();
    let mut surveyor = Surveyor::new(&config).unwrap();
    let before = surveyor.survey(partials.iter().copied()).clone();
    surveyor.set_mirror_weight(0.9);
    surveyor.set_harmonic_limit(7);
    surveyor.set_roughness_k(2.0);
    surveyor.set_roughness_weight(0.5);
    (config.harmonicity.mirror_weight, config.harmonicity.harmonic_limit) = (0.9, 7);
    (config.roughness_k, config.roughness_weight) = (2.0, 0.5);
    assert!(*surveyor.landscape() == Landscape::from_partials(&config, partials).unwrap());
    assert!(surveyor.landscape().total_roughness() < 0.5 * before.total_roughness());
}

#[test]
fn a_bad_config_names_its_field() {
    let mut config = HearingConfig::default();
    config.nsgt.hop_s = 0.0;
    assert_eq!(Listener::new(RATE, &config).unwrap_err().field(), "nsgt.hop_s");
    config.harmonicity.mirror_weight = f32::NAN;
    assert_eq!(Surveyor::new(&config).unwrap_err().field(), "harmonicity.mirror_weight");
}

#[cfg(feature = "serde")]
#[test]
fn a_config_file_may_leave_fields_out_but_not_invent_them() {
    let config: HearingConfig = serde_json::from_str(r#"{"nsgt": {"max_q": 40}}"#).unwrap();
    assert_eq!((config.nsgt.max_q, config.min_hz, config.version), (40.0, 55.0, 1));
    assert!(serde_json::from_str::<HearingConfig>(r#"{"mirror": 1}"#).is_err());
}

#[test]
fn the_best_peaks_over_a_sine_are_its_simplest_ratios() {
    let landscape = landscape_of(&[Partial::new(443.0, 0.5)]);
    let mut places = [Pitch::default(); 3];
    let best = landscape.pitches(443.0..=886.0).best_peaks(&mut places);
    assert_eq!(best.len(), 3);
    for (pitch, ratio) in best.iter().zip([1.0, 2.0, 1.5]) {
        assert_near(ratio_to_cents(pitch.hz / (443.0 * ratio)), 0.0, 2.0);
    }
    assert_eq!(landscape.pitches(443.0..=886.0).best_peaks(&mut []), []);
}

#[test]
fn draws_follow_their_weights_and_keep_to_the_search() {
    let (landscape, mut rng) = (landscape_of(&fifth(&Timbre::sine())), Seed(4).rng());
    let search = landscape.pitches(200.0..=800.0).avoiding([C], 0.5);
    let is_open = |hz: f32| {
        (200.0..=800.0).contains(&hz) && (erb::from_hz(hz) - erb::from_hz(C)).abs() >= 0.5
    };
    for sharpness in [0, 1, 8, 40] {
        let open = || landscape.consonance().points().filter(|&(hz, _)| is_open(hz));
        let moment = |power| open().map(|(_, c)| f64::from(c).powi(power)).sum::<f64>();
        let mut mean = 0.0;
        for _ in 0..2000 {
            let pitch = search.draw(&mut rng, sharpness as f32).unwrap();
            assert!(is_open(pitch.hz), "{pitch:?}");
            mean += landscape.consonance()[landscape.grid().bin(pitch.hz).unwrap()] / 2000.0;
        }
        assert_near(mean, moment(sharpness + 1) / moment(sharpness), 0.03);
    }
    assert_eq!(search.draw_peak(&mut rng, f32::INFINITY), search.best());
}

#[test]
fn an_impossible_search_finds_nothing_and_a_single_pitch_finds_itself() {
    let (landscape, mut rng) = (landscape_of(&[]), Seed(0).rng());
    for search in [
        landscape.pitches(800.0..=200.0),
        landscape.pitches(f32::NAN..=200.0),
        landscape.pitches(-5.0..=30.0),
        landscape.pitches(9000.0..=f32::INFINITY),
        landscape.pitches(430.0..=450.0).avoiding([440.0], f32::INFINITY),
    ] {
        assert_eq!(search.best().or(search.draw(&mut rng, 1.0)), None);
    }
    assert_eq!(landscape.pitches(441.0..=441.0).draw(&mut rng, f32::NAN).unwrap().hz, 441.0);
}
