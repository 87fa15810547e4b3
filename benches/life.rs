//! Sounding, listening agents of 16 partials, beside one of fundsp's sines.

use dspkit::life::{Ecosystem, Phonation, Placement, Scenario, Species, Update};
use dspkit::{Seed, StereoSource, testing::RATE};
use dspkit_benches::work::{self, BLOCK};
use dspkit_benches::{Row, Table, Work};
use fundsp::prelude32 as peer;
use std::hint::black_box;

/// A third of a second, so that one call holds many hops and decisions.
const CALL_FRAMES: usize = 16_384;

/// Free agents that hold their notes, with every partial below Nyquist wherever they go.
fn held() -> Species {
    let mut species = Species::harmonic().with_amp(0.01).with_phonation(Phonation::Hold);
    species.pitch.range_octaves = 2.0;
    species
}

fn ecosystem(species: &Species, agents: u32, placement: Placement) -> Ecosystem {
    let mut scenario = Scenario::new();
    scenario.create(species, agents, placement).unwrap();
    scenario.wait(Scenario::MAX_SECONDS).unwrap();
    Ecosystem::new(RATE, &scenario, Seed(0)).unwrap()
}

fn beside_a_sine(species: &Species, agents: u32) -> Row<'static> {
    let mut life = ecosystem(species, agents, Placement::random(110.0..=660.0));
    let [mut left, mut right] = [[0.0; BLOCK]; 2];
    let mut play = move |life: &mut Ecosystem, frames: usize| {
        (0..frames / BLOCK).for_each(|_| life.render(black_box(&mut left), black_box(&mut right)));
        left[0]
    };
    play(&mut life, 3 * RATE.get() as usize);
    let sounding = life.agents().filter(|agent| agent.level > 0.0).count();
    let ours = Work::new(agents as usize * CALL_FRAMES, move || play(&mut life, CALL_FRAMES));
    let sine = work::fundsp(peer::sine(), &[[440.0; BLOCK]]);
    Row::new(ours).against("fundsp sine", sine).quality(format!("{sounding} sounding"))
}

fn main() {
    let table = Table::new("Life, hearing included", "frame of one agent");
    for agents in [100, 300] {
        table.row(&format!("{agents} harmonic agents"), || beside_a_sine(&held(), agents));
    }
    table.row("1000 harmonic agents", || beside_a_sine(&held(), 1000));
    table.row("3000 harmonic agents", || beside_a_sine(&held(), 3000));
    table.row("1000 stiff agents with unison, vibrato and jitter", || {
        let rich = held().with(Update::Width(0.3)).with(Update::Motion(0.3));
        beside_a_sine(&rich.with(Update::Inharmonic(0.02)), 1000)
    });
    table.row("1000 sine agents", || {
        let mut sine = held();
        sine.body.kind = Species::sine().body.kind;
        beside_a_sine(&sine, 1000)
    });
}
