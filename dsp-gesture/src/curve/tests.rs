use crate::{Context, Curves, Phase, Phases, Plan, Registry};
use alloc::vec::Vec;
use dsp_core::{Seed, testing::assert_near};

fn curves(name: &str, tension: f32, entropy: f32) -> (Curves, Phases) {
    let context = Context::new(tension, entropy);
    let plan = Plan::new(Registry::built_in().get(name).unwrap(), context, Seed(0)).unwrap();
    (plan.curves().unwrap().clone(), plan.phases())
}

#[test]
fn built_in_envelopes_start_and_end_at_zero_and_never_jump() {
    for (name, _) in Registry::built_in().iter().filter(|(_, a)| a.pitch.is_some()) {
        let (curves, phases) = curves(name, 0.3, 0.6);
        let count = (phases.seconds() * 20_000.0) as usize;
        let levels: Vec<f32> =
            curves.envelope.points(phases.seconds(), count).map(|p| p.1).collect();
        assert!(levels[0] == 0.0 && levels[count - 1] < 1e-5, "{name}");
        assert!(dsp_core::testing::max_step(&levels) < 0.06, "{name}");
    }
}

#[test]
fn the_attack_follows_entropy() {
    assert_near(curves("BLUNDER", 0.5, 0.0).0.envelope.at(0.0005), 0.5, 1e-4);
    assert_near(curves("BLUNDER", 0.5, 1.0).0.envelope.at(0.0025), 0.5, 1e-4);
}

#[test]
fn a_cluster_converges_on_its_interval_at_constant_power() {
    for (tension, count, semitones) in [(0.0, 3, 1.0), (0.5, 4, 1.0), (1.0, 5, 6.0)] {
        let (Curves { voices, .. }, phases) = curves("BLUNDER", tension, 0.0);
        assert_eq!(voices.len(), count);
        for time_s in (0..40).map(|step| step as f32 / 10.0) {
            assert_near(voices.iter().map(|v| v.gain.at(time_s).powi(2)).sum::<f32>(), 1.0, 1e-5);
        }
        let [low, high] = [0, count - 1].map(|index| voices[index].hz.at(phases.seconds()));
        assert_near(12.0 * (high / low).log2(), semitones, 1e-3);
    }
}

#[test]
fn the_choke_morphs_from_a_band_to_a_resonant_low_pass() {
    let (curves, phases) = curves("BLUNDER", 1.0, 0.0);
    let filter = curves.filter.unwrap();
    let at = |t| [filter.cutoff_hz.at(t), filter.q.at(t), filter.morph.at(t)];
    assert_eq!(at(0.0), [2000.0, 2.5, 0.5]);
    for (got, expected) in at(phases.seconds()).into_iter().zip([200.0, 10.0, 0.0]) {
        assert_near(got, expected, 1e-3);
    }
    let bloom = phases.span_s(Phase::Bloom);
    assert_near(at(0.5 * (bloom.start + bloom.end))[2], 0.25, 1e-5);
}

#[test]
fn the_automaton_visits_every_note_and_glides_between_them() {
    let (curves, phases) = curves("TACTICAL_SEQUENCE_CURVE", 0.5, 0.5);
    let hz: Vec<f32> = curves.voices[0].hz.points(phases.seconds(), 25_000).map(|p| p.1).collect();
    for note in [330.0, 440.0, 550.0, 660.0] {
        assert!(hz.iter().filter(|&&hz| hz == note).count() > 2000, "{note}");
    }
    // The widest step, 330 Hz, along an S-curve of 6 ms read every 0.1 ms.
    assert!(dsp_core::testing::max_step(&hz) < 1.01 * 1.5 * 330.0 / 60.0);
}

#[test]
fn a_gate_has_its_attack_and_release() {
    let (curves, _) = curves("TACTICAL_SEQUENCE_CURVE", 0.5, 0.5);
    for (age_ms, level) in [(2.5, 0.5), (5.0, 1.0), (60.0, 1.0), (70.0, 0.5), (81.0, 0.0)] {
        assert_near(curves.envelope.at(0.25 + age_ms / 1000.0), level, 1e-3);
    }
}
