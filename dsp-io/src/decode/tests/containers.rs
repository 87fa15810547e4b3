//! Files that ffmpeg made by `containers/make`, tags around them, and seeking in them.

use super::{decode, files::*};
use crate::decode::{Decoder, Format, StereoReader, Warning};
use dsp_core::testing::{RATE, rms, sine};
use dsp_core::{SampleRate, stereo::SpeakerMask};

macro_rules! file {
    ($name:literal) => {
        ($name, include_bytes!(concat!("containers/", $name)).as_slice())
    };
}

type File = (&'static str, &'static [u8]);

/// Each with its format, its speakers, its length, and the most RMS error.
pub(super) const FILES: [(File, Format, u64, usize, f32); 14] = [
    (file!("tone.opus"), Format::Ogg, 0x3, 41_000, 0.02),
    (file!("video.webm"), Format::Matroska, 0x3, 41_000, 0.02),
    (file!("video.mp4"), Format::M4a, 0x4, 41_000, 0.02),
    (file!("late.ogg"), Format::Ogg, 0x4, 41_000, 0.02),
    (file!("fragments.mp4"), Format::M4a, 0x4, 9_000, 1e-4),
    (file!("second.mp4"), Format::M4a, 0x4, 4_000, 1e-4),
    (file!("big.mov"), Format::M4a, 0x3f, 100, 1e-6),
    (file!("little.mov"), Format::M4a, 0x7, 100, 1e-6),
    (file!("alac.caf"), Format::Caf, 0x4, 4_096, 1e-4),
    (file!("float.caf"), Format::Caf, 0xb, 100, 1e-6),
    (file!("tone.w64"), Format::Wave64, 0x3, 100, 1e-4),
    (file!("surround.opus"), Format::Ogg, 0x3f, 4_000, 0.1),
    (file!("surround.ogg"), Format::Ogg, 0x7, 4_000, 0.02),
    (file!("lfe.flac"), Format::Flac, 0xb, 400, 1e-4),
];

fn rest(decoder: &mut Decoder) -> Vec<f32> {
    let mut first = Vec::new();
    while let Some(block) = decoder.next_block().unwrap() {
        first.extend(&block[0]);
    }
    first
}

fn error(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    rms(&a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>())
}

#[test]
fn each_gives_its_tones_in_the_order_of_wav_at_their_length_and_on_time() {
    for ((name, bytes), format, speakers, frames, most) in FILES {
        let (planes, decoder) = decode(bytes).unwrap();
        let found = (decoder.format(), planes[0].len(), decoder.warnings());
        assert_eq!(found, (format, frames, &[][..]), "{name}");
        assert!(planes.len() == 1 || decoder.speakers() == SpeakerMask(speakers), "{name}");
        for (plane, number) in planes.iter().zip(1..) {
            let error = error(plane, &sine(RATE, 120.0 * f64::from(number), 0.25, 1.0)[..frames]);
            assert!(error < most, "{name}, channel {number}: {error}");
        }
    }
}

#[test]
fn a_seek_lands_on_its_frame_in_memory_and_in_a_pipe() {
    for ((name, bytes), .., frames, _) in FILES {
        let whole = decode(bytes).unwrap().0.remove(0);
        for decoder in [Decoder::from_bytes(bytes), Decoder::from_pipe(name, bytes)] {
            let mut decoder = decoder.unwrap();
            for frame in [frames - 7, 3, frames / 2] {
                decoder.seek(frame as u64).unwrap();
                assert!(error(&rest(&mut decoder), &whole[frame..]) < 1e-5, "{name} at {frame}");
            }
            decoder.seek(u64::MAX).unwrap();
            assert_eq!((rest(&mut decoder), decoder.warnings()), (vec![], &[][..]), "{name}");
        }
    }
}

#[test]
fn a_seek_through_the_resampler_gives_the_same_samples() {
    let decoder = Decoder::from_bytes(FILES[4].0.1).unwrap();
    let mut reader = StereoReader::new(decoder, SampleRate::new(44_100).unwrap());
    let [whole, _] = reader.read_to_end().unwrap();
    for frame in [5_001, 10] {
        reader.seek(frame as u64).unwrap();
        assert!(error(&reader.read_to_end().unwrap()[0], &whole[frame..]) < 1e-5);
    }
}

/// An ID3v2 tag whose picture looks like three frames of MP3.
fn picture() -> Vec<u8> {
    [&b"ID3\x03\0\0\0\0\x09\x00"[..], &mp3(3)].concat()
}

#[test]
fn tags_before_and_after_change_neither_a_sample_nor_the_format() {
    let id3v1 = [&b"TAG\xff\xfb\x94"[..], &[0; 122]].concat();
    let ape = [&mp3(3)[..], b"APETAGEX\xd0\x07\0\0\xa0\x04\0\0", &[0; 16]].concat();
    let own = [mp3(8), adts(8), flac(&[9; 2_048])];
    for bytes in FILES.iter().map(|file| file.0.1).chain(own.iter().map(|file| &file[..])) {
        let (expected, plain) = decode(bytes).unwrap();
        for parts in
            [[&picture()[..], &picture(), bytes], [bytes, &ape, &id3v1], [bytes, &picture(), &[]]]
        {
            let (planes, decoder) = decode(&parts.concat()).unwrap();
            assert_eq!((decoder.format(), decoder.warnings()), (plain.format(), &[][..]));
            assert!(planes == expected, "{}", plain.format());
        }
    }
}

#[test]
fn joined_mp3_files_are_each_trimmed_and_a_picture_between_them_is_no_sound() {
    let one = include_bytes!("tones/layer3.mp3");
    let (joined, decoder) = decode(&[one, &picture()[..], one].concat()).unwrap();
    assert!(joined[0] == decode(one).unwrap().0[0].repeat(2) && decoder.warnings().is_empty());
}

#[test]
fn a_change_of_layout_gets_its_warning() {
    let mono = [&[0xff, 0xfb, 0x94, 0xc0][..], &[0; 380]].concat().repeat(5);
    let mut surround = adts(5);
    surround.chunks_mut(11).for_each(|frame| (frame[2], frame[3]) = (0x4d, 0x80));
    for (file, at_s) in [([mono, mp3(5)], 0.12), ([adts(3), surround], 0.064)] {
        assert_eq!(decode(&file.concat()).unwrap().1.warnings(), [Warning::LayoutChanged { at_s }]);
    }
}

#[test]
fn he_aac_gets_its_warning_even_where_it_is_not_declared() {
    // A silent channel, then a fill element of two bytes of type 13, then the end mark.
    let packet = 0x00c8_0000_u64 << 32 | 0b110_0010 << 28 | 0xd000 << 12 | 0b111 << 9;
    let frame =
        [&[0xff, 0xf1, 0x58, 0x40, 0x01, 0xdf, 0xfc][..], &packet.to_be_bytes()[..7]].concat();
    let (planes, decoder) = decode(&frame.repeat(9)).unwrap();
    assert_eq!((planes[0].len(), decoder.warnings()), (9 * 1024, &[Warning::HighBandMissing][..]));
}

#[test]
fn itunes_states_the_delay_in_a_tag() {
    let atom = |name: &[u8; 4], body: &[u8]| {
        [&(body.len() as u32 + 8).to_be_bytes()[..], name, body].concat()
    };
    let tag = [
        atom(b"name", b"\0\0\0\0iTunSMPB"),
        atom(b"data", b"\0\0\0\x01\0\0\0\0 0 00000840 1c0 1600"),
    ];
    let list = atom(b"ilst", &atom(b"----", &tag.concat()));
    let mut file = m4a(8, 0);
    let place = |file: &[u8], name| file.windows(4).position(|at| at == name).unwrap();
    let (edits, movie) = (place(&file, b"edts"), place(&file, b"moov"));
    file[edits..][..4].copy_from_slice(b"free");
    let body = [&file[movie + 4..], &atom(b"udta", &atom(b"meta", &[&[0; 4], &list[..]].concat()))]
        .concat();
    let file = [&file[..movie - 4], &atom(b"moov", &body)].concat();
    assert_eq!(decode(&file).unwrap().0[0].len(), 0x1600);
}

#[test]
fn a_core_audio_layout_puts_its_channels_in_order() {
    // C L R Ls Rs LFE, each with its own number.
    let samples: Vec<u8> = (1..=6).flat_map(|number| [number, 0]).collect();
    let chunk =
        |name: &[u8; 4], body: &[u8]| [name, &(body.len() as u64).to_be_bytes()[..], body].concat();
    let fields = [0_u32, 12, 1, 6, 16].map(u32::to_be_bytes).concat();
    let description = chunk(b"desc", &[&48e3_f64.to_be_bytes()[..], b"lpcm", &fields].concat());
    let layout = chunk(b"chan", &[0, 124, 0, 6, 0, 0, 0, 0, 0, 0, 0, 0]);
    let file = [
        &b"caff\0\x01\0\0"[..],
        &description,
        &layout,
        &chunk(b"data", &[&[0; 4], &samples[..]].concat()),
    ];
    assert_eq!(
        decode(&file.concat()).unwrap().0.concat(),
        [2.0, 3.0, 1.0, 6.0, 4.0, 5.0].map(|x| x / 128.0)
    );
}
