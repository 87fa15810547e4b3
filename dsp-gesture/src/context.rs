//! The mood in which an event happens.

use dsp_core::config::{ConfigError, check_range};
use dsp_particles::NoteSet;

/// What a gesture follows. Each archetype says how.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Context {
    /// How much is at stake, from 0 to 1. Most gestures get longer, wider and harder with it.
    pub tension: f32,
    /// How disordered things are, from 0 to 1. Most gestures get noisier with it.
    pub entropy: f32,
    /// The notes that pitches come to rest on, if any.
    pub scale: Option<NoteSet>,
}

impl Default for Context {
    /// Both halfway, and no scale.
    fn default() -> Self {
        Self::new(0.5, 0.5)
    }
}

impl Context {
    /// A context with no scale.
    pub const fn new(tension: f32, entropy: f32) -> Self {
        Self { tension, entropy, scale: None }
    }

    /// Keeps pitches to a [`NoteSet`] or a [`Key`](dsp_core::music::Key).
    #[must_use]
    pub fn with_scale(self, scale: impl Into<NoteSet>) -> Self {
        Self { scale: Some(scale.into()), ..self }
    }

    pub(crate) fn validate(&self) -> Result<(), ConfigError> {
        check_range("tension", self.tension, 0.0..=1.0)?;
        check_range("entropy", self.entropy, 0.0..=1.0)
    }
}
