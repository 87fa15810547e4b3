//! Gestures, which are rendered whole.

use crate::failure::{Failure, Reply};
use crate::piece::{Piece, Player, entry};
use dsp_io::config;
use dspkit::SampleRate;
use dspkit::gesture::{Archetype, Context, Gesture, Registry};
use serde_json::json;

impl Player for Gesture {}

pub(crate) fn catalogue() -> Reply {
    let mut pieces = Vec::new();
    for (name, archetype) in Registry::built_in().iter() {
        let mut piece = entry(name, &archetype.description, &config::to_string(archetype)?);
        piece["hasParticles"] = archetype.particle.is_some().into();
        pieces.push(piece);
    }
    Ok(json!({ "pieces": pieces }))
}

pub(crate) fn load(piece: &Piece, rate: SampleRate) -> Result<Box<dyn Player>, Failure> {
    let context = Context::new(piece.tension, piece.entropy);
    let build = |archetype: Archetype| Gesture::new(rate, &archetype, context, piece.seed());
    Ok(Box::new(piece.build(build)?))
}
