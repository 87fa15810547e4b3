//! Measures how well guided particles fit recordings: `in_tune_trial AUDIO KEY [AUDIO KEY]…`.
//!
//! The five particle archetypes take turns, one every 6 s unless the music pauses. The key only
//! marks the answers; no guide sees it.

use dspkit::gesture::{Context, Plan, Registry};
use dspkit::in_tune::{Ear, Foresight};
use dspkit::music::{Key, Note};
use dspkit::particles::{NoteSet, PitchGuide};
use dspkit::psychoacoustics::{HearingConfig, Listener};
use dspkit::{Rng, block, io::decode::MonoReader, prelude::*};
use std::{error::Error, ops::RangeInclusive};

const NAMES: [&str; 5] =
    ["INACCURACY", "FIRST_EXCHANGE", "TACTICAL_SEQUENCE", "SIGNIFICANT_SHIFT", "FINAL_RESOLUTION"];
const SLOT_S: usize = 6;
/// A second with no sample over this is a pause.
const PAUSE_PEAK: f32 = 0.01;

/// Mono samples as a source, and how many have been played.
struct Clip<'a>(SampleRate, &'a [f32], usize);

impl Processor for Clip<'_> {
    fn sample_rate(&self) -> SampleRate {
        self.0
    }
    fn reset(&mut self) {
        self.2 = 0;
    }
    fn is_idle(&self) -> bool {
        self.2 >= self.1.len()
    }
}

impl Source for Clip<'_> {
    fn render(&mut self, out: &mut [f32]) {
        out.fill(0.0);
        block::add(out, self.1.get(self.2..).unwrap_or_default());
        self.2 += out.len();
    }
}

/// An ear that has heard a clip up to each birth, as it would have live.
struct Live<'a>(Ear, Clip<'a>);

impl PitchGuide for Live<'_> {
    fn choose_hz(&mut self, wanted_hz: f32, range_hz: RangeInclusive<f32>, rng: &mut Rng) -> f32 {
        self.0.choose_hz(wanted_hz, range_hz, rng)
    }
    fn seek(&mut self, span_s: RangeInclusive<f64>) {
        let Clip(rate, samples, heard) = &mut self.1;
        let now = rate.frames(*span_s.start()) as usize;
        self.0.listen(&samples[*heard..now], &samples[*heard..now]);
        *heard = now;
    }
}

/// Summed over time: our model's roughness, and that of Sethares's on the same partials.
fn roughness(listener: &mut Listener, audio: &[f32]) -> [f32; 2] {
    let mut sums = [0.0; 2];
    listener.reset();
    listener.listen_each(audio, |landscape| {
        sums[0] += landscape.raw_total_roughness();
        for (index, low) in landscape.partials().iter().enumerate() {
            for high in landscape.partials()[index + 1..].iter().take(32) {
                let x = 0.24 * (high.hz - low.hz) / (0.0207 * low.hz + 18.96);
                sums[1] +=
                    low.amplitude.min(high.amplitude) * ((-3.5 * x).exp() - (-5.75 * x).exp());
            }
        }
    });
    sums
}

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let (pairs @ [_, ..], []) = args.as_chunks::<2>() else {
        return Err("give one or more pairs of an audio file and its key".into());
    };
    let (rate, registry) = (SampleRate::new(24_000)?, Registry::built_in());
    let mut config = HearingConfig::default();
    config.nsgt.hop_s = 0.1;
    let (mut listener, second) = (Listener::new(rate, &config)?, rate.get() as usize);

    println!("file: cues; roughness added by foresight and by an ear, as shares of the unguided,");
    println!("in our model and in Sethares's; shares in the key, unguided, foresight and ear");
    for [path, key] in pairs {
        let music = MonoReader::open(path, rate)?.read_to_end()?;
        let (key, mut ear) = (NoteSet::from(key.parse::<Key>()?), Ear::new(rate));
        let (mut added, mut in_key, mut cues) = ([[0.0; 2]; 3], [0.0; 3], 0);
        for slot in music.chunks_exact(SLOT_S * second) {
            if slot.chunks(second).all(|second| block::peak(second) > PAUSE_PEAK) {
                let archetype = registry.get(NAMES[cues % 5]).ok_or("no such archetype")?;
                let free = Plan::new(archetype, Context::default(), Seed(cues as u64))?;
                let mut plans = [free.clone(), free.clone(), free];
                plans[1].follow(&mut Foresight::new(Clip(rate, slot, 0).stereo()));
                plans[2].follow(&mut Live(ear.clone(), Clip(rate, slot, 0)));

                let alone = roughness(&mut listener, slot);
                for ((plan, added), in_key) in plans.iter().zip(&mut added).zip(&mut in_key) {
                    let (gesture, mut mix) = (plan.render(rate), slot.to_vec());
                    gesture.channels().iter().for_each(|c| block::add_scaled(&mut mix, c, 0.5));
                    let mixed = roughness(&mut listener, &mix);
                    *added = [0, 1].map(|model| added[model] + mixed[model] - alone[model]);
                    let particles = plan.swarm().ok_or("no particles")?.particles();
                    let classes = particles.iter().map(|p| Note::from_hz(p.grain.hz).pitch_class());
                    *in_key += classes.filter(|&c| key.contains(c)).count() as f32
                        / particles.len() as f32;
                }
                cues += 1;
            }
            ear.listen(slot, slot);
        }
        let [ours, sethares] = [0, 1].map(|m| [1, 2].map(|guide| added[guide][m] / added[0][m]));
        let in_key = in_key.map(|sum| sum / cues as f32);
        println!("{path}: {cues}; {ours:.2?} {sethares:.2?}; {in_key:.2?}");
    }
    Ok(())
}
