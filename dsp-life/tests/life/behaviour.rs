//! Each control does what it says.

use crate::rig::*;
use dsp_core::prelude::*;
use dsp_core::testing::{assert_near, sine};
use dsp_life::species::{Articulation, Entrainment, Heredity, Lifecycle, Metabolism};
use dsp_life::{Band, Ecosystem, Law, Phonation, Placement, Scenario, Species, Update};

/// The time and the beat phase of every note of a group.
fn onsets(species: &Species, count: u32, seconds: f64) -> Vec<(f64, f32)> {
    let mut life =
        small(&scenario_of(&species.locked(), count, Placement::linear(300.0, 900.0)), 4);
    let (mut notes, mut onsets) = (vec![0; count as usize], vec![]);
    watch(&mut life, seconds, |life| {
        for agent in life.agents() {
            if std::mem::replace(&mut notes[agent.id as usize], agent.notes) < agent.notes {
                onsets.push((life.time_s(), agent.beat_phase));
            }
        }
    });
    onsets
}

fn hear(life: &mut Ecosystem, audio: &[f32]) {
    life.render_hearing(audio, &mut audio.to_vec(), &mut audio.to_vec());
}

#[test]
fn each_phonation_has_its_rate() {
    let rate_hz = |kind, density| {
        let mut species = Species::sine().with_phonation(kind);
        species.phonation.density = density;
        onsets(&species, 4, 10.0).len() as f32 / 40.0
    };
    assert_near(rate_hz(Phonation::Interval, 0.0), 0.5, 0.1);
    assert_near(rate_hz(Phonation::Interval, 1.0), 4.0, 0.4);
    assert_near(rate_hz(Phonation::Clock, 0.43), 2.0, 0.2);
    assert!(rate_hz(Phonation::Field, 0.0) > 1.5);
    assert_eq!([Phonation::Hold, Phonation::None].map(|kind| rate_hz(kind, 1.0)), [0.1, 0.0]);
}

#[test]
fn sync_puts_notes_on_the_beat() {
    for kind in [Phonation::Interval, Phonation::Clock, Phonation::Field] {
        let on_beat = |sync| {
            let mut species = Species::sine().with_phonation(kind);
            species.phonation.beat_sync = sync;
            let later = onsets(&species, 6, 3.0).into_iter().filter(|onset| onset.0 > 0.1);
            mean(later.map(|(_, phase)| f32::from(phase < 0.1)))
        };
        assert!(on_beat(1.0) == 1.0 && on_beat(0.0) < 0.5, "{kind:?}");
    }
}

#[test]
fn sociable_agents_sound_together_and_shy_ones_apart() {
    for (kind, sync) in [(Phonation::Interval, 0.0), (Phonation::Clock, 1.0)] {
        let company = |sociality| {
            let mut species = Species::sine().with_phonation(kind);
            (species.phonation.sociality, species.phonation.beat_sync) = (sociality, sync);
            species.phonation.density = 0.2;
            let times: Vec<_> =
                onsets(&species, 6, 16.0).into_iter().map(|o| o.0).filter(|&t| t > 4.0).collect();
            let near = |t: &f64| times.iter().filter(|other| (*other - t).abs() < 0.08).count() - 1;
            times.iter().map(near).sum::<usize>() as f32 / times.len().pow(2) as f32
        };
        let [shy, neutral, sociable] = [-1.0, 0.0, 1.0].map(company);
        assert!(shy < neutral && neutral < sociable, "{kind:?}: {shy} {neutral} {sociable}");
    }
}

#[test]
fn legato_fills_the_gaps() {
    let mean_level = |legato| {
        let (mut species, mut sum) = (Species::sine(), 0.0);
        species.phonation.legato = legato;
        watch(&mut small(&scenario_of(&species, 1, Placement::home()), 0), 4.0, |l| {
            sum += first(l).level
        });
        sum
    };
    assert!(mean_level(1.0) > 1.5 * mean_level(0.0));
}

#[test]
fn articulations_sway_throb_and_end() {
    let lowest = |articulation, seconds| {
        let species = held().locked().with_amp(0.1).with_articulation(articulation);
        let mut life = small(&scenario_of(&species, 2, Placement::linear(300.0, 320.0)), 0);
        run(&mut life, 1.0);
        let mut lowest = 1_f32;
        watch(&mut life, seconds, |l| {
            lowest = lowest.min(l.agents().next().map_or(0.0, |a| a.level / 0.1))
        });
        lowest
    };
    assert_near(lowest(Articulation::Drone { sway: 0.4 }, 15.0), 0.6, 0.01);
    assert_eq!(
        [0.9, 1.4].map(|s| lowest(Articulation::Sequenced { duration_s: 2.0 }, s)),
        [1.0, 0.0]
    );
    let senses: [fn(&mut Entrainment); 4] =
        [|e| e.throb = 0.5, |e| e.delta = 1.0, |e| e.alpha = 1.0, |e| e.beta = 1.0];
    for sense in senses {
        let mut entrainment = Entrainment::default();
        sense(&mut entrainment);
        assert!(lowest(Articulation::Entrain(entrainment), 1.0) < 0.7, "{entrainment:?}");
    }
}

#[test]
fn range_gravity_and_persistence_keep_an_agent_near_home() {
    let furthest = |change: fn(&mut Species)| {
        let (mut species, mut furthest) = (held(), 0_f32);
        (species.pitch.decision_s, species.pitch.gravity, species.perception.novelty_bias) =
            (0.1, 0.0, 3.0);
        change(&mut species);
        let mut life = small(&scenario_of(&species, 4, Placement::at(500.0)), 0);
        watch(&mut life, 6.0, |l| {
            furthest = l.agents().map(|a| cents(a.hz, 500.0)).fold(furthest, f32::max)
        });
        furthest
    };
    let roaming = furthest(|_| ());
    assert!(furthest(|s| s.pitch.gravity = 1.0) < roaming);
    assert!((100.0..=300.1).contains(&furthest(|s| s.pitch.range_octaves = 0.5)));
    let set_in_its_ways = |s: &mut Species| {
        (s.pitch.persistence, s.pitch.crowding, s.perception.enabled) = (1.0, 0.0, false);
    };
    assert!(furthest(set_in_its_ways) < 50.0);
}

#[test]
fn the_pulse_learns_the_tempo_and_phase_of_outside_audio() {
    let mut silent = Scenario::new();
    silent.wait(60.0).unwrap();
    for bpm in [75.0, 120.0, 140.0] {
        let mut life = small(&silent, 0);
        let mut beat = sine(SampleRate::MIN, 150.0, 0.3, 60.0 / bpm);
        beat.iter_mut().enumerate().for_each(|(n, x)| *x *= (n as f32 / -400.0).exp());
        let mut phases = vec![];
        for _ in 0..40 {
            hear(&mut life, &beat);
            phases.push(life.rhythms().band(Band::Delta).phase());
        }
        let off_beat = phases[35..].iter().map(|phase| phase.min(1.0 - phase)).fold(0.0, f32::max);
        println!("at {bpm} BPM the pulse is {off_beat:.3} beats off");
        assert_near(life.rhythms().band(Band::Delta).hz(), bpm / 60.0, 0.05);
        assert!(off_beat < 0.1);
    }
}

#[test]
fn the_four_resonators_go_on_in_silence_only_with_vitality() {
    for vitality in [0.0, 0.64] {
        let mut scenario = Scenario::new();
        scenario.wait(60.0).unwrap();
        let mut life = small(&scenario, 0);
        run(&mut life, 0.1);
        life.set(Law::Vitality(vitality));
        run(&mut life, 10.0);
        for (band, hz) in
            [(Band::Delta, 1.5), (Band::Theta, 6.0), (Band::Alpha, 10.0), (Band::Beta, 20.0)]
        {
            assert_near(life.rhythms().band(band).amplitude(), f64::from(vitality).sqrt(), 0.01);
            assert_near(life.rhythms().band(band).hz(), hz, 0.01);
        }
    }
}

#[test]
fn an_agent_tunes_to_outside_audio() {
    let mut scenario = Scenario::new();
    scenario.wait(0.5).unwrap();
    scenario.create(&held().locked(), 1, Placement::consonant(380.0..=560.0)).unwrap();
    scenario.wait(1.0).unwrap();
    let mut life = small(&scenario, 0);
    hear(&mut life, &sine(SampleRate::MIN, 311.0, 0.2, 0.6));
    assert!(cents(first(&life).hz, 1.5 * 311.0) < 5.0);
}

#[test]
fn a_law_holds_for_the_placement_that_follows_it_in_the_same_instant() {
    for (before, after, ratio) in [(0.0, 1.0, 1.25), (1.0, 0.0, 1.2)] {
        let mut scenario = Scenario::new();
        scenario.create(&held().locked(), 2, Placement::linear(400.0, 600.0)).unwrap();
        scenario.set(Law::MirrorWeight(before)).unwrap();
        let between = Placement::consonant(460.0..=520.0).with_spacing_erb(0.5);
        let third = scenario.create(&held().locked(), 1, between).unwrap();
        scenario.set(Law::MirrorWeight(after)).unwrap();
        scenario.wait(1.0).unwrap();
        let mut life = small(&scenario, 0);
        run(&mut life, 0.05);
        assert!(cents(members(&life, third)[0].hz, 400.0 * ratio) < 5.0);
    }
}

#[test]
fn only_the_well_fed_breed_and_their_children_take_after_them() {
    let family = |hz: f32| {
        let mut heredity = Heredity::up_to(4);
        heredity.interval_s = 0.5;
        let species = Species::harmonic()
            .with(Update::Brightness(0.2))
            .with_phonation(Phonation::Hold)
            .with_lifecycle(Lifecycle::Sustain(Metabolism::draining(0.1)))
            .with_heredity(heredity);
        let mut scenario = Scenario::new();
        scenario.create(&held().locked(), 1, Placement::at(300.0)).unwrap();
        scenario.wait(0.5).unwrap();
        let group = scenario.create(&species.locked(), 1, Placement::at(hz)).unwrap();
        scenario.wait(60.0).unwrap();
        let mut life = small(&scenario, 0);
        run(&mut life, 6.0);
        members(&life, group)
    };
    assert_eq!(family(322.0).len(), 1);
    let family = family(600.0);
    assert_eq!(family.len(), 4);
    for child in &family[1..] {
        let parent = family.iter().find(|agent| Some(agent.id) == child.parent).unwrap();
        let change = (child.genotype.brightness - parent.genotype.brightness).abs();
        assert!(change > 0.0 && change < 0.25 && child.pan != parent.pan);
    }
}

#[test]
fn a_scenario_names_the_field_or_the_limit_that_is_passed() {
    let (mut scenario, mut species) = (Scenario::new(), Species::sine());
    species.body.genotype.comb = 2.0;
    let error = scenario.create(&species, 1, Placement::home()).unwrap_err();
    assert_eq!(error.to_string(), "body.genotype.comb: 2 is out of range; use 0 to 1");
    assert!(scenario.create(&held(), 1, Placement::at(f32::NAN)).is_err());
    assert!(scenario.wait(1e9).is_err() && scenario.wait(f64::NAN).is_err());

    let crowd = |scenario: &mut Scenario, seconds| {
        scenario.create(&held(), 3000, Placement::home())?;
        scenario.wait(seconds)
    };
    scenario.parallel([1.0, 2.0], crowd).unwrap();
    assert_eq!(scenario.time_s(), 2.0);
    let error = Ecosystem::new(SampleRate::MIN, &scenario, Seed(0)).unwrap_err();
    assert!(error.to_string().starts_with("groups[1].count: 6000 agents"), "{error}");
}
