use super::*;
use crate::decode::{DecodeClip, Decoder};
use dsp_core::clip::Clip;
use dsp_core::testing::{assert_no_alloc, max_step};
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::sync::RwLock;

const RATE: SampleRate = SampleRate::MIN;
const FRAMES: u32 = 100_000;

/// A file whose samples count from 1.
fn counting() -> Vec<u8> {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: RATE.get(),
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, spec).unwrap();
    (1..=FRAMES).for_each(|n| writer.write_sample(n as f32).unwrap());
    writer.finalize().unwrap();
    bytes.into_inner()
}

fn reader() -> StereoReader {
    StereoReader::new(Decoder::from_bytes(counting()).unwrap(), RATE)
}

/// The next `count` samples, without the gaps. Each gap must have been counted.
fn heard(stream: &mut DiskStream, count: usize) -> Vec<f32> {
    let mut all = Vec::new();
    while all.len() < count && !stream.is_finished() {
        let (left, gaps) = (&mut [0.0; 700][..(count - all.len()).min(700)], stream.gap_frames());
        assert_no_alloc(|| stream.render(left, &mut [0.0; 700]));
        let sounded = left.len() - (stream.gap_frames() - gaps) as usize;
        all.extend(&left[..sounded]);
        thread::yield_now();
    }
    all
}

fn numbers(range: Range<u32>) -> impl Iterator<Item = f32> + Clone {
    range.map(|n| (n + 1) as f32)
}

#[test]
fn it_gives_every_sample_of_the_file_and_again_after_a_reset() {
    let (mut stream, clip) =
        (DiskStream::new(reader()).unwrap(), Clip::decode(counting()).unwrap());
    for _ in 0..2 {
        assert_eq!(stream.remaining_frames(), Some(FRAMES.into()));
        assert!(heard(&mut stream, FRAMES as usize) == clip.channels()[0] && stream.is_idle());
        assert_no_alloc(|| stream.reset());
    }
    assert!(clip.channels()[0].iter().copied().eq(numbers(0..FRAMES)) && !clip.is_stereo());
}

#[test]
fn a_loop_is_exact_wherever_it_lies() {
    for frames in [10..777, 5_000..30_001, 99_000..u32::MAX] {
        let mut stream =
            DiskStream::looped(reader(), frames.start.into()..frames.end.into()).unwrap();
        let expected =
            numbers(0..frames.start).chain(numbers(frames.start..frames.end.min(FRAMES)).cycle());
        assert!(heard(&mut stream, 110_000).into_iter().eq(expected.take(110_000)), "{frames:?}");
    }
    for (start, end) in [(9, 2), (200_000, 300_000)] {
        let error = DiskStream::looped(reader(), start..end).unwrap_err();
        assert!(error.to_string().contains("a loop's start"));
    }
}

#[test]
fn a_seek_fades_and_lands_on_its_frame() {
    let mut stream = DiskStream::new(reader()).unwrap();
    for (seconds, frame) in [(10.0, 80_000), (1.0, 8_000), (3.0, 24_000)] {
        heard(&mut stream, 100);
        stream.seek_s(seconds);
        stream.seek_s(f64::NAN);
        let out = heard(&mut stream, 140);
        assert!(
            max_step(&out) < 2_100.0
                && out[80..].iter().copied().eq(numbers(frame + 40..frame + 100))
        );
        assert_eq!(stream.position_s(), RATE.seconds(u64::from(frame) + 100));
    }
}

/// Reads nothing while the lock is taken.
struct Disk(Cursor<Vec<u8>>, Arc<RwLock<()>>);

impl Read for Disk {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let _spinning = self.1.read();
        self.0.read(bytes)
    }
}

impl Seek for Disk {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

#[test]
fn a_stalled_disk_gives_a_counted_gap_and_loses_nothing() {
    let stall = Arc::new(RwLock::new(()));
    let decoder =
        Decoder::from_reader("slow", Disk(Cursor::new(counting()), stall.clone())).unwrap();
    let mut stream = DiskStream::new(StereoReader::new(decoder, RATE)).unwrap();
    let (stalled, mut left) = (stall.write(), vec![0.0; FRAMES as usize]);
    stream.render(&mut left, &mut vec![0.0; FRAMES as usize]);
    let played = left.iter().take_while(|&&x| x > 0.0).count() as u32;
    assert!(
        (16_000..FRAMES).contains(&played) && stream.gap_frames() == u64::from(FRAMES - played)
    );
    drop(stalled);
    assert!(heard(&mut stream, 9_000).into_iter().eq(numbers(played..played + 9_000)));
}
