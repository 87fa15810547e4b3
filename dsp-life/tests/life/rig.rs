//! Small, quick ecosystems.

use dsp_core::prelude::*;
use dsp_life::{AgentState, Ecosystem, Group, Phonation, Placement, Scenario, Species};
use dsp_psychoacoustics::HearingConfig;

pub(crate) fn held() -> Species {
    Species::sine().with_phonation(Phonation::Hold)
}

/// One group that lives for a minute.
pub(crate) fn scenario_of(species: &Species, count: u32, placement: Placement) -> Scenario {
    let mut scenario = Scenario::new();
    scenario.create(species, count, placement).unwrap();
    scenario.wait(60.0).unwrap();
    scenario
}

/// Hears four octaves, ten times a second.
pub(crate) fn at_rate(rate: SampleRate, scenario: &Scenario, seed: u64) -> Ecosystem {
    let mut hearing = HearingConfig::default();
    (hearing.min_hz, hearing.max_hz, hearing.nsgt.hop_s) = (125.0, 2000.0, 0.1);
    Ecosystem::with_hearing(rate, scenario, &hearing, Seed(seed)).unwrap()
}

pub(crate) fn small(scenario: &Scenario, seed: u64) -> Ecosystem {
    at_rate(SampleRate::MIN, scenario, seed)
}

/// Renders `seconds`, and calls `look` every 10 ms.
pub(crate) fn watch(life: &mut Ecosystem, seconds: f64, mut look: impl FnMut(&Ecosystem)) {
    let frames = life.sample_rate().frames(0.01) as usize;
    let [mut left, mut right] = [[0.0; SampleRate::MAX.get() as usize / 100]; 2];
    for _ in 0..(seconds * 100.0).round() as usize {
        life.render(&mut left[..frames], &mut right[..frames]);
        look(life);
    }
}

pub(crate) fn run(life: &mut Ecosystem, seconds: f64) {
    watch(life, seconds, |_| ());
}

pub(crate) fn members(life: &Ecosystem, group: Group) -> Vec<AgentState> {
    life.agents().filter(|agent| agent.group == group).collect()
}

pub(crate) fn first(life: &Ecosystem) -> AgentState {
    life.agents().next().expect("an agent lives")
}

pub(crate) fn cents(a_hz: f32, b_hz: f32) -> f32 {
    1200.0 * (a_hz / b_hz).log2().abs()
}

pub(crate) fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
    let values: Vec<_> = values.into_iter().collect();
    values.iter().sum::<f32>() / values.len() as f32
}
