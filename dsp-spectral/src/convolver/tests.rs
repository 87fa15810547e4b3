use super::*;
use alloc::{vec, vec::Vec};
use dsp_core::{clip::Clip, oscillator::Noise, testing::*};

fn noise(seed: u64, frames: u64) -> Vec<f32> {
    render(&mut Noise::white(RATE, Seed(seed)), RATE.seconds(frames))
}

fn of(rate: SampleRate, taps: Vec<f32>) -> ImpulseResponse {
    ImpulseResponse::new(rate, &Clip::new(48_000, taps, None).unwrap()).unwrap()
}

fn echoes(rate: SampleRate) -> Convolver {
    let mut taps = vec![0.0; 7_000];
    (taps[400], taps[1_000], taps[6_000]) = (0.6, -0.3, 0.2);
    Convolver::new(of(rate, taps))
}

#[test]
fn it_keeps_the_promises() {
    check_params(|| echoes(RATE));
    Conformance::stereo_effect(echoes).params().without(Convolver::NORMALIZE).check();
}

#[test]
fn true_stereo_is_within_110_db_of_the_direct_sum() {
    let (taps, inputs) =
        ([1, 2, 3, 4].map(|seed| noise(seed, 11_111)), [5, 6].map(|seed| noise(seed, 24_000)));
    let clip = |from: usize| {
        Clip::new(48_000, taps[2 * from].clone(), Some(taps[2 * from + 1].clone())).unwrap()
    };
    let mut convolver =
        Convolver::new(ImpulseResponse::true_stereo(RATE, &clip(0), &clip(1)).unwrap());
    let [mut left, mut right] = inputs.clone();
    left.chunks_mut(37)
        .zip(right.chunks_mut(37))
        .for_each(|(left, right)| convolver.process(left, right));
    for (to, out) in [left, right].into_iter().enumerate() {
        let error = |n: usize| {
            let products =
                (0..2).flat_map(|from| inputs[from][..=n].iter().rev().zip(&taps[2 * from + to]));
            (products.map(|(&x, &tap)| f64::from(x) * f64::from(tap)).sum::<f64>()
                - f64::from(out[n])) as f32
        };
        let errors: Vec<f32> = (0..out.len()).step_by(13).map(error).collect();
        assert!(block::peak(&errors) < 3.1e-6 * rms(&out));
    }
}

#[test]
fn a_response_keeps_its_gain_at_another_rate_and_is_normalised_only_if_asked() {
    for hz in [44_100, 48_000, 96_000] {
        let rate = SampleRate::new(hz).unwrap();
        let mut left = sine(rate, 200.0, 1.0, 0.2);
        Convolver::new(of(rate, [vec![0.25], vec![0.0; 99]].concat()))
            .process(&mut left, &mut vec![0.0; 20_000]);
        assert_near(block::peak(&left), 0.25, 0.001);
    }
    let mut left = [1.0];
    Convolver::new(of(RATE, vec![0.03, 0.04])).with_normalize(true).process(&mut left, &mut [0.0]);
    assert_near(left[0], 0.6, 1e-6);
}

#[test]
fn a_swap_fades_and_hands_back_what_it_is_done_with() {
    let mut convolver = Convolver::new(of(RATE, vec![1.0]));
    let (next, mut left) = (Box::new(of(RATE, vec![-1.0])), [1.0; 5_000]);
    let again = next.clone();
    assert_no_alloc(|| {
        assert!(convolver.swap(next).unwrap().is_none());
        convolver.process(&mut left[..100], &mut [0.0; 100]);
    });
    let again = convolver.swap(again).unwrap_err();
    convolver.process(&mut left[100..], &mut [0.0; 4_900]);
    assert!(left[0] > 0.999 && left[4_999] == -1.0 && max_step(&left) < 0.000_5);
    assert!(convolver.swap(again).unwrap().is_some());
}

#[test]
fn a_response_of_an_hour_is_refused() {
    let error =
        ImpulseResponse::new(RATE, &Clip::new(10, vec![0.0; 36_000], None).unwrap()).unwrap_err();
    assert!(alloc::format!("{error}").contains("60"));
}
