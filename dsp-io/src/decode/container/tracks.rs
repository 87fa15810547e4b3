//! The choice among a file's sound tracks.

use crate::decode::codec::Codec;
use crate::decode::packet::Track;
use crate::decode::{Format, Problem, Warning};

/// A track, and what its container needs to find it again.
type Found<T> = Result<(Track, T), Problem>;

/// The default track or, if that has no decoder, the first that has. Each comes with whether it is
/// marked as a default.
pub(super) fn choose<T>(mut tracks: Vec<(bool, Found<T>)>, format: Format) -> Found<T> {
    tracks.sort_by_key(|(is_default, _)| !is_default);
    let mut first_problem = None;
    for (_, track) in tracks {
        match track.and_then(|found| Codec::new(&found.0.coding, format).map(|_| found)) {
            Ok((mut track, place)) => {
                track.warnings.extend(first_problem.map(|_| Warning::OtherTrack));
                return Ok((track, place));
            }
            Err(problem) => first_problem = first_problem.or(Some(problem)),
        }
    }
    Err(first_problem.unwrap_or(Problem::NotAudio("a media file with no sound track")))
}
