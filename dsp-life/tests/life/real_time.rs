//! The promises of a source, and hearing on a worker.

use crate::rig::*;
use dsp_core::prelude::*;
use dsp_core::testing::{Conformance, RATE, assert_no_alloc, on_each_simd_level, render_stereo};
use dsp_life::species::{Heredity, Lifecycle, Metabolism};
use dsp_life::{Ecosystem, Law, Placement, Scenario, Species, Update};

/// Searches, decisions, births, deaths and laws, all within two seconds.
fn busy() -> Scenario {
    let mut metabolism = Metabolism::draining(0.1);
    metabolism.lifespan_s = Some(1.0);
    let mut heredity = Heredity::up_to(6);
    heredity.interval_s = 0.1;
    let mut species =
        Species::saw().with_lifecycle(Lifecycle::Sustain(metabolism)).with_heredity(heredity);
    species.pitch.decision_s = 0.2;
    let mut scenario = Scenario::new();
    scenario.set_reverb(0.2, 0.3).unwrap();
    scenario.create(&species, 1, Placement::random_consonant(200.0..=900.0)).unwrap();
    scenario.wait(0.7).unwrap();
    scenario.set(Law::HarmonicLimit(8)).unwrap();
    scenario.create(&Species::sine(), 3, Placement::consonant(200.0..=900.0)).unwrap();
    scenario.wait(1.0).unwrap();
    scenario
}

#[test]
fn an_ecosystem_keeps_the_five_promises() {
    let mut scenario = Scenario::new();
    let mut rich = Species::harmonic().with_phonation(dsp_life::Phonation::Hold).locked();
    rich.body.genotype.unison = 0.3;
    let group = scenario.create(&rich, 2, Placement::linear(220.0, 330.0)).unwrap();
    scenario.wait(0.25).unwrap();
    Conformance::stereo_source(move |rate| at_rate(rate, &scenario, 3))
        // The group is born in the first frame, and takes no update before that.
        .start(|life: &mut Ecosystem| life.render(&mut [0.0], &mut [0.0]))
        // It steers voices, and these are locked.
        .event("mirror", |life| life.set(Law::MirrorWeight(1.0)))
        .control("amp", 0.05..=0.3, move |life, amp| life.update(group, Update::Amp(amp)))
        .event("pitch", move |life| life.update(group, Update::Hz(500.0)))
        .event("brightness", move |life| life.update(group, Update::Brightness(1.0)))
        .stop(move |life| life.release(group))
        .seconds(0.2)
        .check();
}

#[test]
fn a_busy_life_never_allocates_and_repeats_at_any_block_length_and_after_reset() {
    let mut life = small(&busy(), 1);
    let frames = life.remaining_frames().unwrap() as usize;
    let whole = render_stereo(&mut life, 3.0);
    assert!(life.is_finished() && whole[0][frames..].iter().all(|x| *x == 0.0));
    let [mut left, mut right] = whole.clone();
    let mut children = 0;
    assert_no_alloc(|| {
        life.reset();
        for (left, right) in left.chunks_mut(37).zip(right.chunks_mut(37)) {
            life.render(left, right);
            children += life.agents().filter(|agent| agent.parent.is_some()).count();
        }
    });
    assert!(children > 0);
    assert!([left, right] == whole);
    assert!(render_stereo(&mut small(&busy(), 2), 3.0) != whole);
}

#[test]
fn a_busy_life_is_the_same_on_every_simd_level() {
    let render = || render_stereo(&mut Ecosystem::new(RATE, &busy(), Seed(1)).unwrap(), 1.5);
    let expected = render();
    on_each_simd_level(|| assert!(render() == expected));
}

#[test]
fn a_prompt_worker_hears_every_hop_as_inline_hearing_does() {
    let chord = scenario_of(&held().locked(), 3, Placement::linear(200.0, 300.0));
    let [mut inline, mut life] = [(); 2].map(|()| small(&chord, 0));
    let (mut worker, mut hops) = (life.detach_hearing(), 0);
    for life in [&mut inline, &mut life] {
        life.set(Law::MirrorWeight(1.0));
        life.set(Law::HarmonicLimit(5));
    }
    run(&mut inline, 1.05);
    assert_no_alloc(|| watch(&mut life, 1.05, |_| hops += worker.work()));
    assert_eq!((hops, life.landscape()), (10, inline.landscape()));
}

#[test]
fn a_late_worker_delays_the_landscape_and_never_the_sound() {
    let chord = scenario_of(&held().locked(), 3, Placement::linear(200.0, 300.0));
    let [mut inline, mut life] = [(); 2].map(|()| small(&chord, 0));
    let mut worker = life.detach_hearing();
    assert!(render_stereo(&mut life, 2.05) == render_stereo(&mut inline, 2.05));
    assert_eq!((life.landscape().hop(), worker.work()), (0, 20));

    // After a stall that overflows the queue, it hears the three tones again and no splice.
    assert_no_alloc(|| run(&mut life, 17.0));
    watch(&mut life, 0.6, |_| _ = worker.work());
    assert_eq!(life.landscape().partials().len(), 3);

    life.reset();
    worker.work();
    run(&mut life, 0.01);
    assert_eq!(life.landscape().hop(), 0);
    drop(life);
    assert!(worker.is_abandoned());
}

#[cfg(feature = "std")]
#[test]
fn a_spawned_worker_brings_landscapes_and_ends_with_its_ecosystem() {
    let mut life = small(&scenario_of(&held(), 1, Placement::at(300.0)), 0);
    let thread = life.detach_hearing().spawn().unwrap();
    while life.landscape().partials().is_empty() {
        assert!(!life.is_finished());
        run(&mut life, 0.01);
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    drop(life);
    thread.join().unwrap();
}

#[test]
fn garbage_from_outside_is_not_played_and_does_not_last() {
    let mut life =
        at_rate(RATE, &scenario_of(&Species::sine(), 2, Placement::random(300.0..=600.0)), 0);
    let mut left = [f32::NAN, f32::INFINITY, -1e30, 1e9].repeat(100);
    life.play_along(&mut left, &mut [1e9; 400]);
    let [later, _] = render_stereo(&mut life, 1.0);
    assert!(left.iter().chain(&later).all(|x| x.abs() < 1.0));
    assert!(
        life.agents().all(|agent| (agent.hz + agent.consonance + agent.beat_phase).is_finite())
    );
}
