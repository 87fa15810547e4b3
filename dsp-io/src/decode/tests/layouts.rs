use super::{decode, files::*};
use crate::decode::Format;

/// Half scale and negative full scale, as 16-bit little-endian samples.
const DATA: [u8; 4] = [0, 0x40, 0, 0x80];

fn assert_reads(file: &[u8], expected: &[f32]) {
    let (channels, decoder) = decode(file).unwrap();
    assert_eq!((&channels[0][..], decoder.warnings()), (expected, &[][..]));
}

#[test]
fn every_wav_encoding_is_scaled_to_full_scale() {
    let doubles = [0.5_f64, -1.0].map(f64::to_le_bytes).concat();
    for (tag, bits, data) in [
        (1, 8, &[0xc0, 0][..]),
        (1, 12, &DATA),
        (1, 16, &DATA),
        (1, 24, &[0, 0, 0x40, 0, 0, 0x80]),
        (1, 32, &[0, 0, 0, 0x40, 0, 0, 0, 0x80]),
        (3, 64, &doubles),
    ] {
        assert_reads(&wav(&format(tag, 1, 8_000, bits), data), &[0.5, -1.0]);
    }
    assert_reads(&float_wav(1, 1_234, &[16_411.0]), &[16_411.0]);
}

#[test]
fn companded_samples_match_the_tables_of_g711() {
    let scaled = |values: [i16; 3]| values.map(|x| f32::from(x) / 32_768.0);
    assert_reads(&wav(&format(6, 1, 8_000, 8), &[0xd5, 0x2a, 0xaa]), &scaled([8, -32_256, 32_256]));
    assert_reads(&wav(&format(7, 1, 8_000, 8), &[0xfe, 0x00, 0x80]), &scaled([8, -32_124, 32_124]));
}

#[test]
fn a_format_chunk_may_have_any_size() {
    for size in [16, 18, 20, 40] {
        let padded = |format: Vec<u8>| [format, vec![0; size - 16]].concat();
        assert_reads(&wav(&padded(format(1, 1, 8_000, 16)), &DATA), &[0.5, -1.0]);
        assert_reads(&wav(&padded(format(3, 1, 8_000, 32)), &0.5_f32.to_le_bytes()), &[0.5]);
    }
    let extension = [&[22, 0, 16, 0, 4, 0, 0, 0, 1][..], &[0; 15]].concat();
    assert_reads(&wav(&[format(0xfffe, 1, 8_000, 16), extension].concat(), &DATA), &[0.5, -1.0]);
}

#[test]
fn chunks_may_come_in_any_order_with_or_without_padding() {
    let (format, data) = (chunk(b"fmt ", &format(1, 1, 8_000, 16)), chunk(b"data", &DATA));
    let odd = chunk(b"LIST", b"odd");
    for chunks in [
        [odd.clone(), format.clone(), data.clone()],
        [format.clone(), odd[..11].to_vec(), data.clone()],
        [data.clone(), odd.clone(), format.clone()],
        [format, data, odd],
    ] {
        assert_reads(&riff(&chunks), &[0.5, -1.0]);
    }
}

#[test]
fn rifx_is_big_endian_and_rf64_keeps_its_size_apart() {
    let big_format = big_chunk(b"fmt ", b"\0\x01\0\x01\0\0\x1f\x40\0\0\x3e\x80\0\x02\0\x10");
    let body = [b"WAVE".to_vec(), big_format, big_chunk(b"data", &[0x40, 0, 0x80, 0])].concat();
    assert_reads(&big_chunk(b"RIFX", &body), &[0.5, -1.0]);

    let sizes = chunk(b"ds64", &[0_u64, 4, 2].map(u64::to_le_bytes).concat());
    let format = chunk(b"fmt ", &format(1, 1, 8_000, 16));
    let parts = [
        &b"RF64\xff\xff\xff\xffWAVE"[..],
        &sizes,
        &format,
        b"data\xff\xff\xff\xff",
        &DATA,
        b"more",
    ];
    assert_reads(&parts.concat(), &[0.5, -1.0]);
}

#[test]
fn a_hundred_channels_stay_apart() {
    let samples: Vec<f32> = (0..100_000).map(|i| i as f32).collect();
    let (channels, _) = decode(&float_wav(100, 48_000, &samples)).unwrap();
    assert!(channels[37].iter().eq(samples[37..].iter().step_by(100)));
}

#[test]
fn aiff_is_read_in_both_byte_orders() {
    assert_reads(&aiff(b"", &[0x40, 0, 0x80, 0]), &[0.5, -1.0]);
    assert_reads(&aiff(b"sowt", &DATA), &[0.5, -1.0]);
    assert_eq!(decode(&aiff(b"", &DATA)).unwrap().1.sample_rate_hz(), 44_100);
}

#[test]
fn flac_is_lossless_even_behind_an_id3_tag() {
    let samples: Vec<i16> = (-512..512).map(|i| i * 61).collect();
    let expected: Vec<f32> = samples.iter().map(|&x| f32::from(x) / 32_768.0).collect();
    assert_reads(&flac(&samples), &expected);
    let tagged = [&b"ID3\x03\0\0\0\0\0\x10"[..], &[0; 16], &flac(&samples)].concat();
    assert_reads(&tagged, &expected);
    assert_eq!(decode(&tagged).unwrap().1.format(), Format::Flac);
}

#[test]
fn lossy_formats_give_their_layout_and_length() {
    for (file, format, channels, frames) in [
        (mp3(20), Format::Mp3, 2, 20 * 1_152),
        (adts(20), Format::Aac, 1, 20 * 1_024),
        (m4a(20, 19_000), Format::M4a, 1, 19_000),
    ] {
        let (planes, decoder) = decode(&file).unwrap();
        assert_eq!((decoder.format(), planes.len(), planes[0].len()), (format, channels, frames));
        assert_eq!((decoder.sample_rate_hz(), decoder.warnings()), (48_000, &[][..]));
    }
}

/// Each file is `ffmpeg -f lavfi -i "aevalsrc=0.5*sin(2*PI*440*t):s=16000:d=0.25"` in one codec.
#[test]
fn every_compressed_codec_gives_back_a_tone_at_its_level_and_on_time() {
    let rate = dsp_core::SampleRate::new(16_000).unwrap();
    let tone = dsp_core::testing::sine(rate, 440.0, 0.5, 0.25);
    for (file, most_error) in [
        (&include_bytes!("tones/alac.m4a")[..], 1e-4),
        (include_bytes!("tones/aac.m4a"), 0.03),
        (include_bytes!("tones/layer3.mp3"), 0.03),
        (include_bytes!("tones/vorbis.ogg"), 0.03),
        (include_bytes!("tones/ima.wav"), 0.03),
        (include_bytes!("tones/microsoft.wav"), 0.03),
    ] {
        let (planes, decoder) = decode(file).unwrap();
        assert_eq!((decoder.sample_rate_hz(), decoder.warnings()), (16_000, &[][..]));
        // One frame early or late would make an error of 0.06.
        let mut error = planes[0][..tone.len()].to_vec();
        dsp_core::block::add_scaled(&mut error, &tone, -1.0);
        let error = dsp_core::testing::rms(&error);
        assert!(error < most_error, "{}: {error}", decoder.format());
    }
}
