//! Whatever is written to a WAV or MIDI file is read back.

use approx::assert_abs_diff_eq;
use dsp_core::music::{Key, Mode, PitchClass, Tempo};
use dsp_core::{SampleRate, Seed};
use dsp_io::decode::Decoder;
use dsp_io::midi::{Sequence, Song};
use dsp_io::wav::{Format, Options, Writer};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use std::{fs, path::Path};

/// The same 64 cases on every run, and no file of failures.
fn seeded() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases: 64, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// A format and its greatest error: none, half a step, or that and a step of dither.
const FORMATS: [(Format, f32); 3] =
    [(Format::Float32, 0.0), (Format::Int24, 0.5 / 8_388_608.0), (Format::Int16, 1.5 / 32_768.0)];
/// The resolution of a [`Sequence`].
const TICKS_PER_BEAT: f64 = 960.0;

/// Writes `planes` in blocks that end at `cuts`.
fn write<const CHANNELS: usize>(
    path: &Path,
    rate: SampleRate,
    options: Options,
    planes: [&[f32]; CHANNELS],
    cuts: &[usize],
) {
    let mut writer = Writer::create(path, rate, None, options).unwrap();
    let (mut start, frames) = (0, planes[0].len());
    for end in cuts.iter().map(|&cut| cut.min(frames)).chain([frames]) {
        writer.write(planes.map(|plane| &plane[start..end])).unwrap();
        start = end;
    }
    writer.finish().unwrap();
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_wav_file_holds_its_samples_however_they_were_cut_into_blocks(
        hz in SampleRate::MIN.get()..=SampleRate::MAX.get(),
        (format, error) in select(&FORMATS[..]),
        (frames, channels, seed) in (1..10_000_usize, 1..=2_usize, any::<u64>()),
        mut cuts in vec(0..10_000_usize, 0..6),
    ) {
        let (rate, mut rng) = (SampleRate::new(hz).unwrap(), Seed(seed).rng());
        let mut noise = |_| (0..frames).map(|_| rng.uniform(-0.999..=0.999)).collect();
        let planes: Vec<Vec<f32>> = (0..channels).map(&mut noise).collect();
        let (folder, options) = (tempfile::tempdir()?, Options::new(format).with_seed(Seed(seed)));
        let (whole, cut) = (folder.path().join("whole.wav"), folder.path().join("cut.wav"));
        cuts.sort_unstable();
        for (path, cuts) in [(&whole, &[][..]), (&cut, &cuts)] {
            match &planes[..] {
                [left, right] => write(path, rate, options, [left, right], cuts),
                _ => write(path, rate, options, [&planes[0]], cuts),
            }
        }
        prop_assert!(fs::read(&whole)? == fs::read(&cut)?);

        let (mut decoder, mut read) = (Decoder::open(&cut)?, vec![Vec::<f32>::new(); channels]);
        prop_assert_eq!((decoder.sample_rate_hz(), decoder.channels()), (hz, channels));
        while let Some(block) = decoder.next_block()? {
            read.iter_mut().zip(block).for_each(|(plane, more)| plane.extend(more));
        }
        prop_assert!(decoder.warnings().is_empty());
        assert_abs_diff_eq!(read.concat()[..], planes.concat()[..], epsilon = error);
    }

    #[test]
    fn a_midi_file_holds_its_notes_key_and_tempo(
        (bpm, tonic, mode) in (30.0..300.0, 0..12, select(&[Mode::Major, Mode::Minor][..])),
        // For each part a channel and its notes: the ticks of rest and sound, key and velocity.
        parts in vec((0..16_u8, vec((0..20_000, 1..4000, 0..128_u8, 1..128_u8), 0..20)), 1..5),
    ) {
        let key = Key { tonic: PitchClass::new(tonic), mode };
        let (mut sequence, mut expected) = (Sequence::new(Tempo::new(bpm)?).with_key(key), vec![]);
        for (index, (channel, notes)) in parts.into_iter().enumerate() {
            let (part, mut end) = (sequence.add_part("pärt", channel), 0);
            for (rest, length, note, velocity) in notes {
                let start = end + rest;
                end = start + length;
                let [from, to] = [start, end].map(|tick| f64::from(tick) / TICKS_PER_BEAT);
                part.add_note(from..to, note, velocity);
                expected.push((index + 1, channel, [start, end], note, velocity));
            }
        }

        let song = Song::from_bytes(&sequence.to_bytes())?;
        let tick = |time_s| (song.beat_at(time_s) * TICKS_PER_BEAT).round() as i32;
        let mut read = Vec::from_iter(song.notes().into_iter().map(|note| {
            (note.track, note.channel, [note.start_s, note.end_s].map(tick), note.note, note.velocity)
        }));
        read.sort_unstable();
        prop_assert_eq!(read, expected);
        prop_assert_eq!((song.key, &*song.track_names[1]), (Some(key), "pärt"));
        // A file holds a beat's length in whole microseconds.
        assert_abs_diff_eq!(60e6 / song.bpm(), 60e6 / bpm, epsilon = 0.5);
    }
}
