//! Names and markers, for which the standard names no encoding.

pub(super) fn decode(bytes: &[u8]) -> String {
    let text = str::from_utf8(bytes).map_or_else(|_| legacy(bytes), Into::into);
    text.trim_start_matches('\u{feff}').replace(char::is_control, " ").trim().into()
}

/// One file may mix encodings, so each text is guessed at alone.
#[cfg(feature = "encodings")]
fn legacy(bytes: &[u8]) -> String {
    use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
    // An accent or a quote here and there is too little for a detector to go by.
    let high = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    let is_dense = bytes.windows(2).any(|pair| pair[0].min(pair[1]) >= 0x80)
        || high > 2 && 3 * high > bytes.len();
    // Japanese sequencers wrote most of the files that are not Western, and kana are a sure sign.
    let japanese =
        encoding_rs::SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes);
    let encoding = match japanese {
        Some(text) if text.contains(|c| ('ぁ'..='ー').contains(&c)) => return text.into(),
        _ if !is_dense => encoding_rs::WINDOWS_1252,
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            detector.guess(None, Utf8Detection::Deny)
        }
    };
    encoding.decode(bytes).0.into()
}

#[cfg(not(feature = "encodings"))]
fn legacy(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}
