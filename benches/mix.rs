//! Times the mixer's own work, on sources that cost only a copy.

use dsp_core::testing::RATE;
use dspkit::mix::{BusId, Mixer, MixerRemote, Playback, Strip};
use dspkit::{block, prelude::*};
use dspkit_benches::{Row, Table, Work, work::BLOCK};
use std::hint::black_box;

const SOURCES: usize = 64;
const BLOCKS: usize = 64;

/// Repeats one block, as a recording in the cache would.
struct Loop([f32; BLOCK]);

impl Loop {
    fn new() -> Self {
        let mut rng = Seed(1).rng();
        Self([(); BLOCK].map(|()| rng.uniform(-0.005..=0.005)))
    }
}

impl Processor for Loop {
    fn sample_rate(&self) -> SampleRate {
        RATE
    }

    fn reset(&mut self) {}

    fn is_idle(&self) -> bool {
        false
    }
}

impl StereoSource for Loop {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        left.copy_from_slice(&self.0[..left.len()]);
        right.copy_from_slice(&self.0[..right.len()]);
    }
}

fn mixer(set_up: impl FnOnce(&mut MixerRemote)) -> Work<'static> {
    let (mut mixer, mut remote) = Mixer::with_remote(RATE, SOURCES);
    set_up(&mut remote);
    let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
    Work::new(BLOCKS * BLOCK, move || {
        (0..BLOCKS).for_each(|_| mixer.render(black_box(&mut left), black_box(&mut right)));
        left[0]
    })
}

fn fill(remote: &mut MixerRemote, buses: &[BusId], pan: f32) {
    for &bus in buses.iter().cycle().take(SOURCES) {
        remote.play(bus, Playback::new(Loop::new()).with_gain_db(-3.0).with_pan(pan)).unwrap();
    }
}

/// The least that any mixer does: render each source, and add it at a gain.
fn bare_sum() -> Work<'static> {
    let boxed = |_| Box::new(Loop::new()) as Box<dyn StereoSource>;
    let mut sources: Vec<_> = black_box((0..SOURCES).map(boxed).collect());
    Work::new(BLOCKS * BLOCK, move || {
        (0..BLOCKS).fold(0.0, |_, _| {
            let [mut left, mut right, mut sum_left, mut sum_right] = [[0.0; BLOCK]; 4];
            for source in &mut sources {
                source.render(&mut left, &mut right);
                block::add_scaled(&mut sum_left, &left, 0.7);
                block::add_scaled(&mut sum_right, &right, 0.7);
            }
            black_box([sum_left, sum_right])[0][0]
        })
    })
}

fn main() {
    let table = Table::new("Mixer", "stereo frame");
    table.row("one source", || {
        Row::new(mixer(|remote| {
            _ = remote.play(BusId::MASTER, Playback::new(Loop::new())).unwrap()
        }))
    });
    table.row("64 sources", || {
        let ours = mixer(|remote| fill(remote, &[BusId::MASTER], 0.0));
        Row::new(ours).against("a bare sum", bare_sum())
    });
    table.row("64 panned sources on 8 ducked buses with sends", || {
        let ours = mixer(|remote| {
            let room = remote.add_bus(Strip::new()).unwrap();
            let strip =
                || Strip::new().with_send(room, 0.3).ducked_by(room).with_duck_threshold_db(-90.0);
            let buses = [(); 8].map(|()| remote.add_bus(strip()).unwrap());
            fill(remote, &buses, 0.3);
        });
        Row::new(ours).against("a bare sum", bare_sum())
    });
}
