//! A sound track's sample description, in QuickTime's three versions and in ISO's.

use super::atom::{find, header};
use crate::decode::container::apple::{self, Described, number};
use crate::decode::pcm::{Encoding, Endian, PcmFormat};
use crate::decode::{Format, Problem, stream::Layout};
use dsp_core::stereo::SpeakerMask;

/// `descriptions` is the body of the box `stsd`.
pub(super) fn describe(
    descriptions: &[u8],
    time_scale: u64,
    tags: &[u8],
) -> Result<Described, Problem> {
    let cut = || Problem::Malformed(Format::M4a, "its sound description is cut short".into());
    let entries = descriptions.get(8..).ok_or_else(cut)?;
    let (mut code, ..) = header(entries).ok_or_else(cut)?;
    let entry = find(entries, &[&code]).ok_or_else(cut)?;
    let field = |at, len| number(entry, at, len).ok_or_else(cut);
    let (mut channels, mut bits, mut flags) = (field(16, 2)?, field(18, 2)?, 0);
    // The field has 16 bits, so a higher rate stands only in the time scale.
    let mut rate_hz =
        Some(field(24, 2)?).filter(|&hz| hz > 0 && time_scale <= 0xffff).unwrap_or(time_scale);
    let fields = match (descriptions[0], field(8, 2)?) {
        (0, 1) => 44,
        (0, 2) => {
            rate_hz = f64::from_bits(field(32, 8)?).round() as u64;
            (channels, bits, flags) = (field(40, 4)?, field(48, 4)?, field(52, 4)?);
            64
        }
        _ => 28,
    };
    let boxes = entry.get(fields..).unwrap_or_default();
    let child = |name| find(boxes, &[name]).or_else(|| find(boxes, &[b"wave", name]));
    let full_box = |name| child(name).and_then(|body| body.get(4..));
    let mut is_little =
        code == *b"sowt" || child(b"enda").and_then(|body| number(body, 0, 2)) == Some(1);
    if code == *b"lpcm" {
        is_little = flags & 2 == 0;
        code = *match (flags & 1, flags & 4, bits) {
            (1, ..) => b"fpcm",
            (_, 0, 8) => b"raw ",
            _ => b"ipcm",
        };
    } else if let Some(&[order, size, ..]) = full_box(b"pcmC") {
        (is_little, bits) = (order & 1 == 1, size.into());
    }
    let layout = Layout::new(rate_hz.min(u32::MAX.into()) as u32, channels as usize);
    if let Some(encoding) = apple::encoding(&code, bits) {
        let encoding = if code == *b"raw " && bits == 16 { Encoding::Signed(2) } else { encoding };
        let endian = if is_little { Endian::Little } else { Endian::Big };
        let order = full_box(b"chan")
            .map(|layout| apple::channel_layout(layout, tags))
            .or_else(|| iso_layout(full_box(b"chnl")?));
        layout.check(Format::M4a)?;
        return Ok(apple::pcm(PcmFormat {
            layout,
            encoding,
            endian,
            order: order.unwrap_or_default(),
        }));
    }
    let setup = match &code {
        b"alac" => full_box(b"alac").and_then(|cookie| cookie.get(..24)).map(Vec::from),
        b"fLaC" => full_box(b"dfLa").and_then(|block| block.get(4..38)).map(Vec::from),
        b"Opus" => child(b"dOps").and_then(opus_head),
        _ => full_box(b"esds").map(Vec::from),
    };
    apple::compressed(&code, layout, &setup.unwrap_or_default())
}

/// MPEG-4 has the same fields as an `OpusHead`, in the other byte order.
fn opus_head(body: &[u8]) -> Option<Vec<u8>> {
    let mut head = [b"OpusHead\x01", body.get(1..)?].concat();
    for field in [10..12, 12..16, 16..18] {
        head.get_mut(field)?.reverse();
    }
    Some(head)
}

/// The loudspeakers of ISO/IEC 23091-3, by the number of a layout or one by one.
fn iso_layout(body: &[u8]) -> Option<Vec<SpeakerMask>> {
    let letters = match body.get(1)? {
        0 => &body[2..]
            .iter()
            .map(|&place| b"LRCFlrxyabS??lr".get(usize::from(place)).map_or('?', |&c| c.into()))
            .collect::<String>(),
        3 => "CLR",
        4 => "CLRS",
        5 => "CLRlr",
        6 => "CLRlrF",
        7 => "CxyLRlrF",
        9 => "LRS",
        10 => "LRlr",
        11 => "CLRlrSF",
        12 => "CLRlrabF",
        _ => return None,
    };
    Some(apple::speakers(letters))
}
