use super::{files::float_wav, save};
use crate::decode::{MonoReader, StereoReader};
use dsp_core::SampleRate;
use dsp_core::testing::{RATE, Spectrum, assert_near, rms};
use std::f32::consts::FRAC_1_SQRT_2;
use std::f64::consts::TAU;

fn resampled(samples: &[f32], from_hz: u32, to_hz: u32) -> Vec<f32> {
    let file = save(&float_wav(1, from_hz, samples));
    let mut reader = MonoReader::open(&file, SampleRate::new(to_hz).unwrap()).unwrap();
    let all = reader.read_to_end().unwrap();
    assert_eq!(reader.stated_frames(), Some(all.len() as u64));
    all
}

fn half_a_second_of(hz: f64, rate_hz: u32) -> Vec<f32> {
    (0..rate_hz / 2).map(|i| (TAU * hz * f64::from(i) / f64::from(rate_hz)).sin() as f32).collect()
}

#[test]
fn a_resampled_tone_keeps_its_level_and_length_and_gains_no_images() {
    for (from_hz, hz) in
        [(44_100, 19e3), (8_000, 3e3), (96_000, 1e3), (44_102, 1e4), (1_234, 400.0)]
    {
        let out = resampled(&half_a_second_of(hz, from_hz), from_hz, 48_000);
        assert_eq!(out.len(), 24_000);
        let spectrum = Spectrum::new(RATE, &out[4_000..20_000]);
        assert_near(spectrum.tone_db(hz), 0.0, 0.01);
        let rest = spectrum.band_db(0.0..hz - 100.0).max(spectrum.band_db(hz + 100.0..24e3));
        assert!(rest < -110.0, "{from_hz} Hz: {rest} dB");
    }
}

#[test]
fn what_lies_above_the_new_nyquist_frequency_is_removed() {
    for (from_hz, to_hz, hz) in
        [(20_000, 15_000, 9e3), (192_000, 8_000, 4.1e3), (384_000, 8_000, 4.1e3)]
    {
        let out = resampled(&half_a_second_of(hz, from_hz), from_hz, to_hz);
        assert!(rms(&out[500..3_500]) < 2.2e-6, "{from_hz} Hz");
    }
}

#[test]
fn a_click_keeps_its_time_to_within_a_frame_of_the_lower_rate() {
    for from_hz in [8_000, 44_100, 44_110, 192_000, 352_800] {
        let mut click = vec![0.0; from_hz as usize / 5];
        click[from_hz as usize / 10] = 1.0;
        let out = resampled(&click, from_hz, 48_000);
        let peak = (0..out.len()).max_by(|&a, &b| out[a].total_cmp(&out[b])).unwrap();
        assert_near(peak as f64, 4_800.0, (48e3 / f64::from(from_hz)).ceil());
    }
}

#[test]
fn blocks_of_any_length_give_the_same_frames_and_then_silence() {
    let file = save(&float_wav(2, 44_100, &half_a_second_of(440.0, 44_100)));
    let [whole, _] = StereoReader::open(&file, RATE).unwrap().read_to_end().unwrap();
    let mut reader = StereoReader::open(&file, RATE).unwrap();
    let (mut left, mut right, mut pieces) = ([1.0; 37], [1.0; 37], Vec::<f32>::new());
    while let frames @ 1.. = reader.read(&mut left, &mut right).unwrap() {
        pieces.extend(&left[..frames]);
    }
    assert_eq!((pieces, left), (whole, [0.0; 37]));
}

#[test]
fn channels_fold_to_stereo_as_bs_775_says() {
    let fold = |frame: &[f32]| {
        let file = save(&float_wav(frame.len() as u16, 48_000, frame));
        StereoReader::open(&file, RATE).unwrap().read_to_end().unwrap().map(|plane| plane[0])
    };
    assert_eq!(fold(&[0.5]), [0.5, 0.5]);
    assert_eq!(fold(&[0.1, 0.2]), [0.1, 0.2]);
    assert_eq!(fold(&[0.0, 0.0, 1.0, 1.0, 0.0, 1.0]), [FRAC_1_SQRT_2, 2.0 * FRAC_1_SQRT_2]);
    assert_eq!(fold(&[1.0, 0.5].repeat(8)), [1.0, 0.5]);
}
