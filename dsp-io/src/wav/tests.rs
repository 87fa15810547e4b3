//! Files are read back with `hound`, which shares no code with the writer.

use super::*;
use dsp_core::{
    prelude::*,
    testing::{RATE, assert_near, mean, peak_heap_bytes, rms, sine},
};

/// Counts up in 24-bit steps, `latency` frames late.
struct Ramp {
    frame: usize,
    latency: usize,
}

impl Processor for Ramp {
    fn sample_rate(&self) -> SampleRate {
        RATE
    }
    fn reset(&mut self) {
        self.frame = 0;
    }
    fn is_idle(&self) -> bool {
        false
    }
    fn latency_frames(&self) -> usize {
        self.latency
    }
}

impl Source for Ramp {
    fn render(&mut self, out: &mut [f32]) {
        for x in out {
            self.frame += 1;
            *x = self.frame.saturating_sub(self.latency) as f32 / 8_388_608.0;
        }
    }
}

fn ramp(latency: usize) -> Ramp {
    Ramp { frame: 0, latency }
}

fn file_of(work: impl FnOnce(&Path)) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.wav");
    work(&path);
    std::fs::read(path).unwrap()
}

fn encode<const N: usize>(channels: [&[f32]; N], options: Options, block: usize) -> Vec<u8> {
    file_of(|path| {
        let mut writer = Writer::create(path, RATE, None, options).unwrap();
        for start in (0..channels[0].len()).step_by(block) {
            writer.write(channels.map(|c| &c[start..c.len().min(start + block)])).unwrap();
        }
        writer.finish().unwrap();
    })
}

fn samples<S: hound::Sample>(file: &[u8]) -> Vec<S> {
    let riff_bytes = u32::from_le_bytes(file[4..8].try_into().unwrap()) as usize;
    assert_eq!((riff_bytes + 8, file.len() % 2), (file.len(), 0));
    hound::WavReader::new(file).unwrap().samples().map(Result::unwrap).collect()
}

const EXTREMES: [f32; 7] = [1.0, 1.02, f32::INFINITY, -1.0, -7.0, f32::NAN, 0.0];

#[test]
fn full_scale_and_beyond_clip_without_wrapping_and_nan_is_silent() {
    let (max, min) = (8_388_607, -8_388_608);
    let file = encode([&EXTREMES], Options::default(), 64);
    assert_eq!(samples::<i32>(&file), [max, max, max, min, min, 0, 0]);

    let file = encode([&EXTREMES], Options::new(Format::Int16), 64);
    let got = samples::<i16>(&file);
    assert_eq!(got[..3], [i16::MAX; 3]);
    assert!(got[3] <= -i16::MAX && got[4..] == [i16::MIN, 0, 0], "{got:?}");

    let file = encode([&EXTREMES], Options::new(Format::Float32), 64);
    assert_eq!(samples::<f32>(&file), [1.0, 1.02, 1.0, -1.0, -7.0, 0.0, 0.0]);
}

#[test]
fn channels_interleave_left_first() {
    let file = encode([&[0.5, 0.25], &[-0.5, -0.25]], Options::default(), 64);
    assert_eq!(samples::<i32>(&file), [1 << 22, -1 << 22, 1 << 21, -1 << 21]);
    let spec = hound::WavReader::new(&file[..]).unwrap().spec();
    assert_eq!((spec.channels, spec.sample_rate, spec.bits_per_sample), (2, 48_000, 24));
}

#[test]
fn dither_keeps_a_level_below_one_step_with_an_error_of_half_a_step() {
    for steps in [0.1, 0.5, -0.25] {
        let file = encode([&vec![steps / 32_768.0; 50_000]], Options::new(Format::Int16), 4096);
        let error: Vec<_> = samples::<i16>(&file).iter().map(|&x| f32::from(x) - steps).collect();
        assert_near(mean(&error), 0.0, 0.01);
        assert_near(rms(&error), 0.5, 0.01);
    }
}

#[test]
fn dither_follows_the_seed_and_not_the_block_length() {
    let tone = sine(RATE, 440.0, 0.5, 0.2);
    let file = |seed, block| {
        encode([&tone, &tone], Options::new(Format::Int16).with_seed(Seed(seed)), block)
    };
    assert!(file(1, 37) == file(1, 9600));
    assert!(file(1, 37) != file(2, 37));
}

#[test]
fn latency_is_trimmed_and_the_length_kept() {
    let file = file_of(|path| _ = write_mono(path, &mut ramp(5000).take(0.5)).unwrap());
    let got = samples::<i32>(&file);
    assert_eq!((got.len(), &got[..3]), (24_000, &[1, 2, 3][..]));
}

#[test]
fn endless_and_oversized_sources_are_refused_before_any_work() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.wav");
    let mut source = ramp(16);
    let endless = write_mono(&path, &mut source).unwrap_err();
    assert!(endless.to_string().contains(".take("), "{endless}");
    // 2³² bytes at 6 a frame last 14,913.08 s.
    let oversized = write(&path, &mut (&mut source).stereo().take(14_913.1)).unwrap_err();
    assert!(oversized.to_string().contains("14914 s is more than the 14913 s"), "{oversized}");
    assert!(Writer::<2>::create(&path, RATE, Some(14_913 * 48_000), Options::default()).is_ok());
    assert_eq!((source.frame, std::fs::read_dir(&folder).unwrap().count()), (0, 0));
}

#[test]
fn the_summary_counts_clipped_samples() {
    file_of(|path| {
        let mut writer = Writer::create(path, RATE, Some(1), Options::default()).unwrap();
        writer.write([&[1.0, -1.5, f32::NAN, 1.25]]).unwrap();
        let summary = writer.finish().unwrap();
        assert_eq!((summary.frames, summary.peak, summary.clipped_samples), (4, 1.5, 2));
    });
}

#[test]
fn memory_does_not_grow_with_length() {
    file_of(|path| {
        let bytes = peak_heap_bytes(|| drop(write(path, &mut ramp(0).stereo().take(20.0))));
        assert!(bytes < 500_000, "{bytes}");
    });
}
