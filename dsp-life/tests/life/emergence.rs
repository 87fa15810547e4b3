//! What arises from listening, over twenty seeds and each against a control. Run with
//! `--nocapture` for the figures.

use crate::rig::*;
use approx::assert_abs_diff_eq;
use dsp_life::species::{Lifecycle, Metabolism};
use dsp_life::{Ecosystem, Law, Placement, Scenario, Species};
use dsp_psychoacoustics::{Score, Timbre};
use std::{collections::BTreeSet, f32::consts::TAU, ops::Range};

const SEEDS: Range<u64> = 0..20;
/// Fifteen or more of twenty come by chance one time in fifty.
const MOST: usize = 15;
const C_HZ: f32 = 261.63;

fn restless() -> Species {
    let mut species = held();
    (species.pitch.decision_s, species.pitch.range_octaves) = (0.8, 2.0);
    species
}

fn over_a_fifth() -> Scenario {
    let mut scenario = Scenario::new();
    scenario.create(&held().locked(), 2, Placement::linear(C_HZ, 1.5 * C_HZ)).unwrap();
    scenario
}

#[test]
fn free_agents_end_more_consonant_than_they_began_and_than_deaf_ones() {
    let score = |hz: Vec<f32>| Score::of(Timbre::default().chord(&hz)).unwrap().consonance;
    let start_and_end = |deaf, seed| {
        let mut species = restless();
        species.perception.deaf = deaf;
        let mut life = small(&scenario_of(&species, 4, Placement::random(220.0..=660.0)), seed);
        run(&mut life, 5.0);
        [life.agents().map(|a| a.start_hz).collect(), life.agents().map(|a| a.hz).collect()]
            .map(score)
    };
    let runs: Vec<_> =
        SEEDS.map(|seed| (start_and_end(false, seed), start_and_end(true, seed)[1])).collect();
    let rose = runs.iter().filter(|([start, end], _)| end > start).count();
    let won = runs.iter().filter(|([_, end], deaf)| end > deaf).count();
    let [start, end] = [0, 1].map(|i| mean(runs.iter().map(|run| run.0[i])));
    let deaf = mean(runs.iter().map(|run| run.1));
    println!(
        "score {start:.2} to {end:.2}, deaf {deaf:.2}; rose in {rose}, beat the deaf in {won}"
    );
    assert!(rose >= MOST && won >= MOST);
}

#[test]
fn agents_at_consonant_pitches_outlive_those_at_dissonant_ones() {
    let mortal = Species::sine().locked().with_lifecycle(Lifecycle::Sustain(Metabolism::default()));
    let life_s = |ratio: f32, seed| {
        let root_hz = 250.0 + 10.0 * seed as f32;
        let mut scenario = Scenario::new();
        scenario.create(&held().locked(), 1, Placement::at(root_hz)).unwrap();
        scenario.wait(0.4).unwrap();
        let group = scenario.create(&mortal, 1, Placement::at(root_hz * ratio)).unwrap();
        scenario.wait(60.0).unwrap();
        let mut lived_s = 0.0;
        watch(&mut small(&scenario, seed), 4.4, |life| {
            lived_s += 0.01 * members(life, group).iter().filter(|a| !a.is_dying).count() as f32;
        });
        lived_s
    };
    let runs: Vec<_> =
        SEEDS.map(|seed| [1.5, 16.0 / 15.0].map(|ratio| life_s(ratio, seed))).collect();
    let [fifth, semitone] = [0, 1].map(|i| mean(runs.iter().map(|run| run[i])));
    let won = runs.iter().filter(|[fifth, semitone]| fifth > semitone).count();
    println!("of 4 s, a fifth lives {fifth:.1} s and a semitone {semitone:.1} s; longer in {won}");
    assert!(won >= MOST);
}

#[test]
fn entrained_agents_reach_a_coherence_above_0_8_and_uncoupled_ones_do_not() {
    let coherence = |coupling, seed| {
        let mut scenario = Scenario::new();
        scenario.set(Law::Coupling(coupling)).unwrap();
        scenario.create(&Species::sine().locked(), 12, Placement::random(200.0..=900.0)).unwrap();
        scenario.wait(60.0).unwrap();
        let (mut life, mut orders) = (small(&scenario, seed), vec![]);
        run(&mut life, 1.5);
        watch(&mut life, 0.5, |life| {
            let part = |of: fn(f32) -> f32| mean(life.agents().map(|a| of(TAU * a.beat_phase)));
            orders.push(part(f32::cos).hypot(part(f32::sin)));
        });
        assert_abs_diff_eq!(life.coherence(), orders[orders.len() - 1], epsilon = 1e-3);
        mean(orders)
    };
    let least = SEEDS.map(|seed| coherence(1.0, seed)).fold(1.0, f32::min);
    let most = SEEDS.map(|seed| coherence(0.0, seed)).fold(0.0, f32::max);
    println!("coherence: coupled at least {least:.2}, uncoupled at most {most:.2}");
    assert!(least > 0.8 && most < 0.8);
}

#[test]
fn over_a_fifth_mirror_0_fills_in_major_thirds_and_mirror_1_minor_ones() {
    let thirds = |mirror| {
        let mut found = [0; 2];
        for seed in SEEDS {
            let mut scenario = over_a_fifth();
            scenario.set(Law::MirrorWeight(mirror)).unwrap();
            scenario.wait(0.4).unwrap();
            let mut filler = restless();
            (filler.pitch.range_octaves, filler.pitch.persistence) = (0.6, 0.0);
            filler.perception.enabled = false;
            let group =
                scenario.create(&filler, 1, Placement::random(1.1 * C_HZ..=1.36 * C_HZ)).unwrap();
            scenario.wait(60.0).unwrap();
            let mut life = small(&scenario, seed);
            run(&mut life, 2.5);
            for (count, ratio) in found.iter_mut().zip([1.25, 1.2]) {
                *count += usize::from(cents(members(&life, group)[0].hz, ratio * C_HZ) < 20.0);
            }
        }
        found
    };
    let (overtones, undertones) = (thirds(0.0), thirds(1.0));
    println!("major and minor thirds: {overtones:?} at mirror 0, {undertones:?} at mirror 1");
    assert!(overtones[0] > 2 * overtones[1] && undertones[1] > 2 * undertones[0]);
}

#[test]
fn boredom_makes_agents_visit_more_pitches() {
    let visited = |enabled, seed| {
        let (mut scenario, mut species) = (over_a_fifth(), restless());
        (species.perception.enabled, species.pitch.decision_s) = (enabled, 0.5);
        let group = scenario.create(&species, 2, Placement::random(300.0..=700.0)).unwrap();
        scenario.wait(60.0).unwrap();
        let mut notes = BTreeSet::new();
        watch(&mut small(&scenario, seed), 4.0, |life: &Ecosystem| {
            let note = |hz: f32| (12.0 * (hz / C_HZ).log2()).round() as i32;
            notes.extend(members(life, group).iter().map(|a| (a.id, note(a.hz))));
        });
        notes.len() as f32 / 2.0
    };
    let runs: Vec<_> = SEEDS.map(|seed| [true, false].map(|bored| visited(bored, seed))).collect();
    let [bored, content] = [0, 1].map(|i| mean(runs.iter().map(|run| run[i])));
    let won = runs.iter().filter(|[bored, content]| bored > content).count();
    println!("pitches visited: {bored:.1} with boredom, {content:.1} without; more in {won}");
    assert!(won >= MOST);
}

#[test]
fn a_held_tone_holds_even_in_a_cluster() {
    for seed in SEEDS {
        let mut life =
            small(&scenario_of(&held().locked(), 3, Placement::linear(300.0, 340.0)), seed);
        run(&mut life, 0.1);
        watch(&mut life, if seed == 0 { 30.0 } else { 2.5 }, |life| {
            assert_eq!(life.agents().filter(|a| a.hz == a.start_hz && a.level == 0.18).count(), 3);
        });
    }
}
