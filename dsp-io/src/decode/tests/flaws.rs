use super::{decode, files::*};
use crate::decode::{Decoder, Warning};
use dsp_core::Seed;

fn samples() -> [Vec<u8>; 6] {
    let wav = wav(&format(1, 2, 8_000, 16), &[1; 4_000]);
    [wav, aiff(b"", &[1; 4_000]), flac(&[1; 2_048]), mp3(8), adts(8), m4a(8, 7_000)]
}

#[test]
fn a_cut_file_gives_what_it_holds_and_a_warning() {
    for (file, frames) in samples().iter().zip([999, 1_998, 7 * 256, 7 * 1_152, 7 * 1_024]) {
        let (channels, decoder) = decode(&file[..file.len() - 3]).unwrap();
        assert_eq!(channels[0].len(), frames, "{decoder:?}");
        assert!(matches!(decoder.warnings(), [Warning::CutShort { .. }]), "{decoder:?}");
    }
    let warning = decode(&samples()[0][..2_044]).unwrap().1.warnings()[0].to_string();
    assert_eq!(warning, "the file is cut short: it holds 0.062 s of 0.125 s");
}

#[test]
fn silence_stands_for_a_damaged_packet_so_that_what_follows_keeps_its_time() {
    let mut file = flac(&[16_384; 2_048]);
    file[42 + 3 * 521 + 100] ^= 1;
    let (channels, decoder) = decode(&file).unwrap();
    assert_eq!(channels[0], [&[0.5; 768][..], &[0.0; 256], &[0.5; 1_024]].concat());
    assert_eq!(decoder.warnings(), [Warning::DamagedPackets(1)]);
}

#[test]
fn an_mp3_whose_bit_rate_falls_is_not_trimmed_to_a_guessed_length() {
    let at_32_kbit = [&[0xff, 0xfb, 0x14, 0x00][..], &[0; 92]].concat();
    let (channels, _) = decode(&[mp3(40), at_32_kbit.repeat(40)].concat()).unwrap();
    assert_eq!(channels[0].len(), 80 * 1_152);
}

#[test]
fn a_wav_of_unstated_length_is_read_to_its_end() {
    for (size, warnings) in [([0xff; 4], &[][..]), ([0; 4], &[Warning::UnfinishedHeader])] {
        let mut file = samples()[0].clone();
        file[40..44].copy_from_slice(&size);
        let (channels, decoder) = decode(&file).unwrap();
        assert_eq!((channels[0].len(), decoder.warnings()), (1_000, warnings));
    }
}

#[test]
fn samples_that_are_not_finite_become_zero_and_are_counted() {
    let (channels, decoder) =
        decode(&float_wav(1, 8_000, &[f32::NAN, 0.5, -f32::INFINITY])).unwrap();
    assert_eq!(channels[0], [0.0, 0.5, 0.0]);
    assert_eq!(decoder.warnings(), [Warning::NotFinite(2)]);
}

#[test]
fn a_wrong_file_is_told_for_what_it_is() {
    let speex = [&b"OggS"[..], &[0; 24], b"Speex"].concat();
    for (file, words) in [
        (&b""[..], "is empty"),
        (b"\x89PNG\r\n", "a PNG image"),
        (b"MThd\0\0\0\x06", "a MIDI file"),
        (b"<!DOCTYPE html>", "HTML"),
        (b"{\"bpm\": 120}", "JSON"),
        (&[0, 1, 2, 3], "unknown kind"),
        (&speex, "Speex is not supported"),
        (b"RIFF", "WAV file is damaged"),
        (&wav(&format(1, 1, 8_000, 16), &[]), "a header but no audio"),
        (&wav(&format(1, 0, 8_000, 16), &[0; 4]), "0 channels"),
        (&wav(&format(1, 1, 0, 16), &[0; 4]), "0 Hz"),
        (&wav(&format(0x31, 1, 8_000, 0), &[0; 4]), "codec 0x0031"),
        (&m4a(8, 7_000)[..50], "index is lost"),
    ] {
        let message = decode(file).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let message = |path| Decoder::open(path).unwrap_err().to_string();
    assert_eq!(message("absent.wav"), "absent.wav: there is no such file");
    assert!(message(".").contains("a folder"));
}

#[test]
fn scrambled_files_give_an_error_or_finite_planes_of_one_length() {
    let mut rng = Seed(1).rng();
    for sample in samples().into_iter().chain(super::containers::FILES.map(|file| file.0.1.into()))
    {
        for _ in 0..150 {
            let mut file = sample.clone();
            let reach = file.len().min(*rng.pick(&[64, 600]).unwrap()) as u32;
            (0..3).for_each(|_| file[rng.below(reach) as usize] = rng.bits() as u8);
            file.truncate(rng.below(2 * file.len() as u32) as usize);
            if let Ok((planes, _)) = decode(&file) {
                assert!(planes.iter().all(|plane| plane.len() == planes[0].len()));
                assert!(planes.iter().flatten().all(|x| x.is_finite()));
            }
        }
    }
}
