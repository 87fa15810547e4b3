//! The story of a short game, told by its events. Tension grows, and all of it keeps to D minor.

use dspkit::gesture::{Context, CueSheet, Moment, Registry};
use dspkit::{io::wav, music::Key, prelude::*};

const WHITE: f32 = -0.4;
const BLACK: f32 = 0.4;

/// The second, the event and the side.
const GAME: [(f64, &str, f32); 16] = [
    (0.0, "PAWN_ADVANCE", WHITE),
    (0.8, "MOVE", BLACK),
    (1.5, "DEVELOPMENT", WHITE),
    (2.6, "PIECE_MANEUVER", BLACK),
    (3.8, "CASTLING", WHITE),
    (5.0, "FIRST_EXCHANGE", BLACK),
    (6.2, "DEEP_THINK", WHITE),
    (8.0, "INACCURACY", BLACK),
    (11.5, "ROOKS_DOUBLED", WHITE),
    (13.0, "TIME_PRESSURE", BLACK),
    (14.5, "BLUNDER", BLACK),
    (17.0, "BRILLIANT", WHITE),
    (20.0, "KING_ATTACK", WHITE),
    (22.0, "MATE_SEQUENCE", WHITE),
    (24.0, "CHECKMATE", 0.0),
    (26.0, "FINAL_RESOLUTION", 0.0),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("moments.wav".into());
    let key: Key = "D minor".parse()?;
    let moments = GAME.map(|(start_s, kind, pan)| {
        let tension = (start_s as f32 / 24.0).min(1.0);
        let mut moment = Moment::new(kind, start_s, Context::new(tension, 0.2).with_scale(key));
        moment.pan = pan;
        moment
    });

    let sheet = CueSheet::new(moments, &Registry::built_in(), Seed(1))?;
    wav::write(&path, &mut sheet.into_stream(SampleRate::new(48_000)?))?;
    println!("wrote {}", path.display());
    Ok(())
}
