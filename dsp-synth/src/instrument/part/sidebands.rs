//! How far frequency modulation spreads.

/// The greatest index, in radians, at which all sidebands past the first `room` are 60 dB down.
///
/// It is a fit from below to where the Bessel function of order `room` reaches 0.001.
pub(crate) fn highest_index(room: f32) -> f32 {
    let room = room.max(0.0);
    0.8 * room * room * room / (room * room + 4.0 * room + 30.0)
}
