//! What holds for any grains, any changes and any cut into blocks.

use approx::assert_abs_diff_eq;
use dsp_core::testing::{RATE, render_stereo};
use dsp_core::{oscillator::Waveform, prelude::*};
use dsp_particles::{Burst, Cloud, Grain, GrainBank, ParticleConfig, Swarm};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

fn config() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(0);
    ProptestConfig { cases: 32, rng_seed, failure_persistence: None, ..Default::default() }
}

fn rate() -> impl Strategy<Value = SampleRate> {
    (SampleRate::MIN.get()..=SampleRate::MAX.get()).prop_map(|hz| SampleRate::new(hz).unwrap())
}

fn grain() -> impl Strategy<Value = Grain> {
    (20.0..3900_f32, 0.001..0.1_f32, 0.0..=1_f32, -1.0..=1_f32).prop_map(
        |(hz, lifetime_s, velocity, pan)| {
            Grain::new(hz, lifetime_s).with_velocity(velocity).with_pan(pan)
        },
    )
}

/// Does each step and then renders its frames, in blocks that cycle through `cuts`.
fn perform<S: StereoSource, T: Copy>(
    mut source: S,
    steps: &[(T, usize)],
    act: impl Fn(&mut S, T),
    cuts: &[usize],
) -> Vec<f32> {
    let (mut out, mut cuts) = (Vec::new(), cuts.iter().cycle());
    for &(step, frames) in steps {
        act(&mut source, step);
        let ([mut left, mut right], mut done) = ([vec![0.0; frames], vec![0.0; frames]], 0);
        while done < frames {
            let end = frames.min(done + cuts.next().unwrap());
            source.render(&mut left[done..end], &mut right[done..end]);
            done = end;
        }
        out.extend(left.into_iter().chain(right));
    }
    out
}

const WHOLE: &[usize] = &[1 << 20];

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_bank_gives_the_same_bits_in_any_blocks(
        rate in rate(),
        waveform in select(&[Waveform::Sine, Waveform::Triangle, Waveform::Saw][..]),
        steps in vec((grain(), 0..400_usize), 1..20),
        cuts in vec(1..200_usize, 1..8),
    ) {
        let play = |cuts| perform(GrainBank::new(rate, waveform, 4), &steps, GrainBank::play, cuts);
        prop_assert!(play(&cuts) == play(WHOLE));
    }

    #[test]
    fn a_cloud_gives_the_same_bits_in_any_blocks(
        rate in rate(),
        seed: u64,
        steps in vec((0.0..=1_f32, 0..3000_usize), 1..8),
        cuts in vec(1..200_usize, 1..8),
    ) {
        let cloud = Cloud::new(rate, &ParticleConfig::rain(), Seed(seed)).unwrap();
        let play = |cuts| perform(cloud.clone(), &steps, Cloud::set_density, cuts);
        prop_assert!(play(&cuts) == play(WHOLE));
    }

    #[test]
    fn a_burst_gives_the_same_bits_in_any_blocks(
        rate in rate(),
        seed: u64,
        cuts in vec(1..200_usize, 1..8),
    ) {
        let swarm = Swarm::new(&ParticleConfig::collision(), 0.1, Seed(seed)).unwrap();
        let steps = [((), rate.frames(0.11) as usize)];
        let play = |cuts| perform(Burst::new(rate, &swarm), &steps, |_, ()| (), cuts);
        prop_assert!(play(&cuts) == play(WHOLE));
    }

    #[test]
    fn grains_that_start_together_add_up_in_any_order(
        (grains, shuffled) in vec(grain(), 1..12)
            .prop_flat_map(|grains| (Just(grains.clone()), Just(grains).prop_shuffle())),
    ) {
        let play = |grains: &[Grain]| {
            let mut bank = GrainBank::new(RATE, Waveform::Sine, 12);
            grains.iter().for_each(|&grain| bank.play(grain));
            render_stereo(&mut bank, 0.1).concat()
        };
        let mut sum = play(&[]);
        grains.iter().for_each(|&grain| dsp_core::block::add(&mut sum, &play(&[grain])));
        assert_abs_diff_eq!(play(&shuffled)[..], sum[..], epsilon = 1e-5);
    }
}
