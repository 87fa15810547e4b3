//! Time signatures, and the bars that they make.

/// Beats nearer than this are one, whatever the rounding of seconds did to them.
const SAME_BEATS: f64 = 1e-6;

/// A time signature, which starts a bar wherever it stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TimeSignature {
    /// The quarter notes before it.
    pub beat: f64,
    /// The upper number: 6 in 6/8.
    pub count: u8,
    /// The lower number.
    pub unit: u8,
}

impl TimeSignature {
    /// What holds until a file says otherwise.
    pub(super) const COMMON: Self = Self { beat: 0.0, count: 4, unit: 4 };

    /// The quarter notes in a bar.
    pub fn bar_beats(self) -> f64 {
        4.0 * f64::from(self.count) / f64::from(self.unit)
    }
}

pub(super) fn lines(signatures: &[TimeSignature]) -> impl Iterator<Item = f64> {
    let ends = signatures.iter().skip(1).map(|next| next.beat).chain([f64::INFINITY]);
    signatures.iter().zip(ends).flat_map(|(signature, end)| {
        let lines = (0_u64..).map(|bar| signature.beat + bar as f64 * signature.bar_beats());
        lines.take_while(move |&line| line < end - SAME_BEATS)
    })
}

pub(super) fn pickup_beats(signatures: &[TimeSignature]) -> Option<f64> {
    let [first, second, ..] = signatures else { return None };
    let is_one_bar = second.beat <= first.bar_beats() + SAME_BEATS;
    (is_one_bar && second.beat < second.bar_beats() - SAME_BEATS).then_some(second.beat)
}
