//! The worst block of a whole performance, as a share of the time that it plays for.
//!
//! Each performance is built and played afresh several times. A block's least time counts, which
//! leaves out interrupts but not the work or the page faults that fall to that block each time.

use cpu_time::ThreadTime;
use dspkit::arrange::{Preset, Track};
use dspkit::life::{Ecosystem, Phonation, Placement, Scenario, Species};
use dspkit::synth::generator::Registry;
use dspkit::synth::rack::{Rack, RackConfig, SLOTS, SlotConfig};
use dspkit::{prelude::*, testing::RATE};
use std::hint::black_box;

const BLOCK: usize = 128;
const PASSES: usize = 3;
const BLOCKS_PER_S: usize = 375;

/// The shares of the deadline that the blocks of one performance took.
struct Shares {
    mean: f64,
    worst: f64,
    /// The worst that any pass saw, interrupts included.
    raw_worst: f64,
}

/// `perform` returns the seconds that each block took.
fn shares(perform: impl Fn() -> Vec<f64>) -> Shares {
    let passes = [(); PASSES].map(|()| perform());
    let least = |block| passes.iter().map(|pass: &Vec<f64>| pass[block]).fold(f64::MAX, f64::min);
    let least: Vec<f64> = (0..passes[0].len()).map(least).collect();
    let share = |seconds: f64| seconds / RATE.seconds(BLOCK as u64);
    Shares {
        mean: share(least.iter().sum::<f64>() / least.len() as f64),
        worst: share(least.iter().copied().fold(0.0, f64::max)),
        raw_worst: share(passes.concat().into_iter().fold(0.0, f64::max)),
    }
}

fn print(name: &str, Shares { mean, worst, raw_worst }: Shares) {
    let [mean, worst, raw_worst] = [mean, worst, raw_worst].map(|share| 100.0 * share);
    println!("| {name} | {mean:.1}% | {worst:.1}% | {raw_worst:.1}% |");
}

/// Prints the performance with the worst block.
fn print_worst(kind: &str, all: impl Iterator<Item = (String, Shares)>) {
    let (name, shares) = all.max_by(|a, b| a.1.worst.total_cmp(&b.1.worst)).unwrap();
    print(&format!("{kind} (`{name}`)"), shares);
}

/// Times one callback: `events`, then a block.
fn callback<S: StereoSource>(source: &mut S, events: impl FnOnce(&mut S)) -> f64 {
    let [mut left, mut right] = [[0.0; BLOCK]; 2];
    let start = ThreadTime::now();
    events(source);
    source.render(black_box(&mut left), black_box(&mut right));
    start.elapsed().as_secs_f64()
}

fn play(mut source: impl StereoSource, blocks: usize) -> Vec<f64> {
    (0..blocks).map(|_| callback(&mut source, |_| ())).collect()
}

fn track(preset: &Preset) -> Vec<f64> {
    let track = Track::new(RATE, preset, Seed(7)).unwrap();
    let blocks = track.remaining_frames().unwrap() as usize / BLOCK;
    play(track, blocks)
}

fn rack(config: &RackConfig) -> Rack {
    Rack::new(RATE, config, &Registry::built_in(), Seed(7)).unwrap()
}

/// Eight slots of one generator, which all start a new chord of four in one block, twice a second.
fn chords(generator: &str) -> Vec<f64> {
    let mut rack =
        rack(&RackConfig::new([(); SLOTS].map(|()| SlotConfig::new(generator))).for_midi());
    let chord = |rack: &mut Rack, status: u8, index: usize| {
        for channel in 0..SLOTS as u8 {
            for interval in [0, 3, 7, 10] {
                rack.midi(&[status + channel, 48 + 5 * (index % 3) as u8 + interval, 100]);
            }
        }
    };
    let period = BLOCKS_PER_S / 2;
    let events = |rack: &mut Rack, block: usize| match block % period {
        0 => chord(rack, 0x90, block / period),
        150 => chord(rack, 0x80, block / period),
        _ => {}
    };
    (0..3 * BLOCKS_PER_S).map(|block| callback(&mut rack, |rack| events(rack, block))).collect()
}

/// 200 harmonic agents that are born together where it is consonant, and sound and move for 20 seconds.
fn agents(has_worker: bool) -> Vec<f64> {
    let mut scenario = Scenario::new();
    let species = Species::harmonic().with_amp(0.01).with_phonation(Phonation::Hold);
    scenario.create(&species, 200, Placement::consonant(110.0..=660.0)).unwrap();
    scenario.wait(20.0).unwrap();
    let mut life = Ecosystem::new(RATE, &scenario, Seed(7)).unwrap();
    let mut worker = has_worker.then(|| life.detach_hearing());
    let block = |_| {
        worker.as_mut().map(|worker| worker.work());
        callback(&mut life, |_| ())
    };
    (0..20 * BLOCKS_PER_S).map(block).collect()
}

fn main() {
    println!("\n## Deadlines ({}, share of {BLOCK} frames at 48 kHz)\n", dspkit::simd::name());
    println!(
        "| What | Mean | Worst block (goal: under 25%) | With interrupts |\n|---|--:|--:|--:|"
    );
    let tracks = Preset::built_ins()
        .into_iter()
        .map(|preset| (preset.name.clone(), shares(|| track(&preset))));
    print_worst("the worst of the eight whole tracks", tracks);

    let racks = RackConfig::built_ins()
        .into_iter()
        .map(|config| (config.name.clone(), shares(|| play(rack(&config), 30 * BLOCKS_PER_S))));
    print_worst("the worse built-in rack", racks);
    let registry = Registry::built_in();
    let full = registry.iter().map(|m| (m.name.clone(), shares(|| chords(&m.name))));
    print_worst("32 notes at once on eight slots of the worst generator", full);

    print("200 agents, with hearing on a worker", shares(|| agents(true)));
    print("200 agents, with hearing in the callback", shares(|| agents(false)));
}
