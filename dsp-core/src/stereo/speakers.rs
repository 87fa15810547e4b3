//! Which loudspeaker each channel of a file is for.

use core::ops::BitOr;

/// A set of loudspeakers, whose channels lie in the order of the constants here. The bits are those
/// of the channel mask in WAVE_FORMAT_EXTENSIBLE.
///
/// ```
/// use dsp_core::stereo::SpeakerMask;
///
/// assert_eq!(SpeakerMask::usual(6).iter().nth(3), Some(SpeakerMask::LFE));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpeakerMask(pub u64);

#[expect(missing_docs, reason = "the names say it all")]
impl SpeakerMask {
    pub const FRONT_LEFT: Self = Self(0x1);
    pub const FRONT_RIGHT: Self = Self(0x2);
    pub const FRONT_CENTRE: Self = Self(0x4);
    pub const LFE: Self = Self(0x8);
    pub const BACK_LEFT: Self = Self(0x10);
    pub const BACK_RIGHT: Self = Self(0x20);
    pub const LEFT_OF_CENTRE: Self = Self(0x40);
    pub const RIGHT_OF_CENTRE: Self = Self(0x80);
    pub const BACK_CENTRE: Self = Self(0x100);
    pub const SIDE_LEFT: Self = Self(0x200);
    pub const SIDE_RIGHT: Self = Self(0x400);
}

impl SpeakerMask {
    /// What FLAC and most players assume for 1 to 8 channels; none for more.
    pub const fn usual(channels: usize) -> Self {
        const USUAL: [u64; 9] = [0, 0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];
        Self(if channels < USUAL.len() { USUAL[channels] } else { 0 })
    }

    /// Each loudspeaker alone, in the order of the channels.
    pub fn iter(self) -> impl Iterator<Item = Self> {
        (0..u64::BITS).map(|bit| Self(1 << bit)).filter(move |&speaker| self.has_any(speaker))
    }

    /// Whether any of `speakers` is among these.
    pub const fn has_any(self, speakers: Self) -> bool {
        self.0 & speakers.0 != 0
    }
}

impl BitOr for SpeakerMask {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
