//! What holds for any settings, any order of setters and events, and any cut into blocks.

use approx::assert_relative_eq;
use dsp_core::{distortion::*, dynamics::*, filter::*, modulation::*, oscillator::*, stereo::*};
use dsp_core::{param::Parameters, prelude::*};
use proptest::{collection::vec, prelude::*, sample::Index, test_runner::RngSeed};

/// Any source or effect, as a stereo effect with a table and a gate.
trait Subject {
    fn table(&mut self) -> &mut dyn Parameters;
    fn gate(&mut self, is_on: bool);
    fn restart(&mut self);
    fn run(&mut self, left: &mut [f32], right: &mut [f32]);
}

struct Played<T>(T, fn(&mut T, &mut [f32], &mut [f32]), fn(&mut T, bool));

impl<T: Processor + Parameters> Subject for Played<T> {
    fn table(&mut self) -> &mut dyn Parameters {
        &mut self.0
    }

    fn gate(&mut self, is_on: bool) {
        self.2(&mut self.0, is_on);
    }

    fn restart(&mut self) {
        self.0.reset();
    }

    fn run(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.1(&mut self.0, left, right);
    }
}

fn source<T: Source + Parameters + 'static>(it: T, gate: fn(&mut T, bool)) -> Box<dyn Subject> {
    Box::new(Played(it, |it, left, _| it.render(left), gate))
}

fn mono<T: Effect + Parameters + 'static>(it: T) -> Box<dyn Subject> {
    Box::new(Played(it, |it, left, _| it.process(left), |_, _| ()))
}

fn stereo<T: StereoEffect + Parameters + 'static>(it: T) -> Box<dyn Subject> {
    Box::new(Played(it, T::process, |_, _| ()))
}

fn subjects(rate: SampleRate) -> [(&'static str, Box<dyn Subject>); 20] {
    use dsp_core::{delay::*, reverb::Reverb};
    let gate = |adsr: &mut Adsr, is_on| if is_on { adsr.gate_on(0.8) } else { adsr.gate_off() };
    let strike =
        |it: &mut Percussive, is_on| if is_on { it.trigger(0.8) } else { it.fade_out(0.01) };
    [
        ("Oscillator", source(Oscillator::square(rate, 220.0), |_, _| ())),
        ("Supersaw", source(Supersaw::new(rate, 220.0, Seed(1)), |_, _| ())),
        ("Adsr", source(Adsr::new(rate), gate)),
        ("Percussive", source(Percussive::new(rate, 0.002, 0.1), strike)),
        ("Exponential", source(Exponential::new(rate, 0.1), |it, _| it.trigger(0.8))),
        ("Lfo", source(Lfo::new(rate, LfoShape::Sine, 5.0), |_, _| ())),
        ("Biquad", mono(Biquad::peak(rate, 800.0, 6.0))),
        ("Svf", mono(Svf::new(rate, 800.0))),
        ("OnePole", mono(OnePole::low_pass(rate, 800.0))),
        ("Ladder", mono(Ladder::new(rate, 800.0))),
        ("Clipper", mono(Clipper::new(rate, ClipShape::Soft, 12.0))),
        ("BitCrusher", mono(BitCrusher::new(rate, 8.0))),
        ("Compressor", mono(Compressor::new(rate, -18.0, 3.0))),
        ("Delay", mono(Delay::new(rate, 0.005))),
        ("Limiter", stereo(Limiter::new(rate, -9.0))),
        ("Echo", stereo(Echo::new(rate, 0.005).with_max_time_s(0.02))),
        ("Reverb", stereo(Reverb::new(rate, 1.0))),
        ("Haas", stereo(Haas::new(rate, 0.002))),
        ("Pan", stereo(Pan::new(rate, 0.0))),
        ("Width", stereo(Width::new(rate, 1.0))),
    ]
}

#[derive(Clone, Copy, Debug)]
enum Step {
    /// A parameter, and the position of its slider.
    Set(Index, f32),
    Gate(bool),
    Run(usize),
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let position = prop_oneof![Just(0.0), Just(1.0), 0.0..=1_f32];
    let step = prop_oneof![
        3 => (any::<Index>(), position).prop_map(|(index, position)| Step::Set(index, position)),
        1 => any::<bool>().prop_map(Step::Gate),
        3 => (0..900_usize).prop_map(Step::Run),
    ];
    vec(step, 1..30)
}

fn rate() -> impl Strategy<Value = SampleRate> {
    let [min, max] = [SampleRate::MIN, SampleRate::MAX].map(SampleRate::get);
    prop_oneof![Just(min), Just(max), min..=max].prop_map(|hz| SampleRate::new(hz).unwrap())
}

/// Plays `steps` on noise, in blocks that cycle through `cuts`.
fn perform(subject: &mut dyn Subject, steps: &[Step], cuts: &[usize]) -> Vec<f32> {
    let (mut out, mut cuts, mut rng) = (Vec::new(), cuts.iter().cycle(), Seed(0).rng());
    for &step in steps {
        match step {
            Step::Set(index, position) => {
                let table = subject.table();
                let index = index.index(table.param_count());
                table.set_param(index, table.param_info(index).unwrap().value_at(position));
            }
            Step::Gate(is_on) => subject.gate(is_on),
            Step::Run(frames) => {
                let noise = |()| (0..frames).map(|_| rng.uniform(-0.5..=0.5)).collect();
                let ([mut left, mut right], mut done): ([Vec<f32>; 2], _) = ([(); 2].map(noise), 0);
                while done < frames {
                    let end = frames.min(done + cuts.next().unwrap());
                    subject.run(&mut left[done..end], &mut right[done..end]);
                    done = end;
                }
                out.extend(left.into_iter().chain(right));
            }
        }
    }
    out
}

fn config() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(0);
    ProptestConfig { cases: 48, rng_seed, failure_persistence: None, ..Default::default() }
}

const WHOLE: &[usize] = &[1 << 20];

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_cut_into_blocks_gives_the_same_finite_bits(
        rate in rate(),
        steps in steps(),
        cuts in vec(1..150_usize, 1..8),
    ) {
        for ((name, mut whole), (_, mut cut)) in subjects(rate).into_iter().zip(subjects(rate)) {
            let expected = perform(&mut *whole, &steps, WHOLE);
            prop_assert!(expected.iter().all(|x| x.is_finite()), "{name} is not finite");
            prop_assert!(perform(&mut *cut, &steps, &cuts) == expected, "{name} differs");
        }
    }

    #[test]
    fn after_a_reset_only_the_last_settings_count(rate in rate(), past in steps()) {
        for ((name, mut used), (_, mut new)) in subjects(rate).into_iter().zip(subjects(rate)) {
            perform(&mut *used, &past, WHOLE);
            let mut values = vec![0.0; used.table().param_count()];
            used.table().save_params(&mut values);
            new.table().restore_params(&values);
            let [used, new] = [used, new].map(|mut subject| {
                subject.restart();
                perform(&mut *subject, &[Step::Gate(true), Step::Run(2000)], WHOLE)
            });
            prop_assert!(used == new, "{name} differs with {values:?}");
        }
    }

    #[test]
    fn a_moving_delay_is_linear_in_its_input(
        time_s in vec(0.0..0.002_f32, 200),
        input in vec(0.01..1_f32, 200),
        gain in 0.1..10_f32,
    ) {
        let delayed = |before: f32, after: f32| -> Vec<f32> {
            let mut block: Vec<f32> = input.iter().map(|x| before * x).collect();
            let mut delay = dsp_core::delay::Delay::new(dsp_core::testing::RATE, 0.002);
            delay.process_modulated(&mut block, &time_s);
            block.iter().map(|x| after * x).collect()
        };
        assert_relative_eq!(delayed(gain, 1.0)[..], delayed(1.0, gain)[..], epsilon = 1e-5);
    }
}
