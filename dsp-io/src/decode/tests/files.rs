//! Writers of small files.

pub(super) fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes()[..], body, &[0][..body.len() % 2]].concat()
}

pub(super) fn big_chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_be_bytes()[..], body, &[0][..body.len() % 2]].concat()
}

/// The 16 bytes that every WAV format chunk starts with.
pub(super) fn format(tag: u16, channels: u16, rate_hz: u32, bits: u16) -> Vec<u8> {
    let frame_bytes = channels * bits.div_ceil(8);
    let rates = [rate_hz, rate_hz * u32::from(frame_bytes)].map(u32::to_le_bytes).concat();
    let [front, back] = [[tag, channels], [frame_bytes, bits]].map(|x| x.map(u16::to_le_bytes));
    [front.concat(), rates, back.concat()].concat()
}

pub(super) fn riff(chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(b"RIFF", &[&b"WAVE"[..], &chunks.concat()].concat())
}

pub(super) fn wav(format: &[u8], data: &[u8]) -> Vec<u8> {
    riff(&[chunk(b"fmt ", format), chunk(b"data", data)])
}

pub(super) fn float_wav(channels: u16, rate_hz: u32, interleaved: &[f32]) -> Vec<u8> {
    let data: Vec<u8> = interleaved.iter().flat_map(|x| x.to_le_bytes()).collect();
    wav(&format(3, channels, rate_hz, 32), &data)
}

/// Mono 16-bit AIFF-C at 44.1 kHz, or plain AIFF if `codec` is empty.
pub(super) fn aiff(codec: &[u8], data: &[u8]) -> Vec<u8> {
    let frames = (data.len() as u32 / 2).to_be_bytes();
    let common = [&[0, 1], &frames[..], b"\0\x10\x40\x0e\xac\x44\0\0\0\0\0\0", codec].concat();
    let form = if codec.is_empty() { b"AIFF" } else { b"AIFC" };
    let sound = big_chunk(b"SSND", &[&[0; 8], data].concat());
    big_chunk(b"FORM", &[&form[..], &big_chunk(b"COMM", &common), &sound].concat())
}

fn crc(bytes: &[u8], polynomial: u32, bits: u32) -> u32 {
    let shift = |crc: u32, _| (crc << 1) ^ if crc >> (bits - 1) == 1 { polynomial } else { 0 };
    bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte) << (bits - 8), shift))
}

/// Mono 16-bit FLAC at 44.1 kHz, in up to 128 verbatim frames of 256 samples.
pub(super) fn flac(samples: &[i16]) -> Vec<u8> {
    let layout = (44_100 << 44 | 15 << 36 | samples.len() as u64).to_be_bytes();
    let mut file = [&b"fLaC\x80\0\0\x22\x01\0\x01\0\0\0\0\0\0\0"[..], &layout, &[0; 16]].concat();
    for (number, block) in samples.chunks(256).enumerate() {
        let mut frame = vec![0xff, 0xf8, 0x89, 0x08, number as u8];
        frame.extend([crc(&frame, 0x107, 8) as u8, 0x02]);
        frame.extend(block.iter().flat_map(|x| x.to_be_bytes()));
        frame.extend((crc(&frame, 0x1_8005, 16) as u16).to_be_bytes());
        file.extend(frame);
    }
    file
}

/// Silent stereo MP3 at 48 kHz and 128 kbit/s: 1152 frames a packet.
pub(super) fn mp3(packets: usize) -> Vec<u8> {
    [&[0xff, 0xfb, 0x94, 0x00][..], &[0; 380]].concat().repeat(packets)
}

/// 1024 frames of mono AAC-LC: one channel element with no bands, then the end mark.
const SILENT_AAC: [u8; 4] = [0x00, 0xc8, 0x00, 0x07];

/// Silent mono AAC at 48 kHz in ADTS frames.
pub(super) fn adts(packets: usize) -> Vec<u8> {
    [&[0xff, 0xf1, 0x4c, 0x40, 0x01, 0x7f, 0xfc][..], &SILENT_AAC].concat().repeat(packets)
}

/// Silent mono AAC at 48 kHz in MPEG-4, edited to `frames` after one packet of encoder delay.
pub(super) fn m4a(packets: u32, frames: u32) -> Vec<u8> {
    let words = |words: &[u32]| words.iter().flat_map(|x| x.to_be_bytes()).collect::<Vec<_>>();
    let atom = |name: &[u8; 4], parts: &[Vec<u8>]| {
        let body = parts.concat();
        [&(body.len() as u32 + 8).to_be_bytes()[..], name, &body].concat()
    };
    let leaf = |name, fields: &[u32], zeros| atom(name, &[words(fields), vec![0; zeros]]);
    let descriptors = b"\0\0\0\0\x03\x19\0\x01\0\x04\x11\x40\x15\0\0\0\0\0\0\0\0\0\0\0\
        \x05\x02\x11\x88\x06\x01\x02";
    let sound = words(&[0, 1, 0, 0, 0x1_0010, 0, 48_000 << 16]);
    let entry = atom(b"mp4a", &[sound, atom(b"esds", &[descriptors.to_vec()])]);
    let table = [
        atom(b"stsd", &[words(&[0, 1]), entry]),
        leaf(b"stts", &[0, 1, packets, 1024], 0),
        leaf(b"stsc", &[0, 1, 1, packets, 1], 0),
        leaf(b"stsz", &[0, 4, packets], 0),
        leaf(b"stco", &[0, 1, 24], 0),
    ];
    let media = [
        leaf(b"mdhd", &[0, 0, 0, 48_000, packets * 1024], 4),
        leaf(b"hdlr", &[0, 0, u32::from_be_bytes(*b"soun")], 13),
        atom(b"minf", &[leaf(b"smhd", &[], 8), atom(b"stbl", &table)]),
    ];
    let track = [
        leaf(b"tkhd", &[3, 0, 0, 1, 0, frames], 60),
        atom(b"edts", &[leaf(b"elst", &[0, 1, frames, 1024, 0x1_0000], 0)]),
        atom(b"mdia", &media),
    ];
    let movie = [leaf(b"mvhd", &[0, 0, 0, 48_000, frames], 80), atom(b"trak", &track)];
    let data = atom(b"mdat", &[SILENT_AAC.repeat(packets as usize)]);
    [atom(b"ftyp", &[b"M4A \0\0\0\0".to_vec()]), data, atom(b"moov", &movie)].concat()
}
