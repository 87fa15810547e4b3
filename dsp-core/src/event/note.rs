//! The one note event.

/// Something played, and the channel that it is played on.
///
/// A note is known by its channel and the pitch that it started on, so it is released, bent or
/// pressed by giving those again. Pitches are MIDI notes, where 60 is middle C and 60.5 a quarter
/// tone above it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NoteEvent {
    /// From 0 to 15. Without one, an event is for the whole instrument: its bend adds to that of
    /// each channel, and its pedal holds them all.
    pub channel: Option<u8>,
    /// What happens.
    pub action: NoteAction,
}

/// What a [`NoteEvent`] does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum NoteAction {
    /// A key goes down.
    On {
        /// A MIDI note, which may be fractional.
        pitch: f32,
        /// From 0 to 1, where 0 lets the key up.
        velocity: f32,
    },
    /// A key comes up.
    Off {
        /// The pitch that it went down with.
        pitch: f32,
    },
    /// Notes change while they sound.
    Express {
        /// The one note that changes; without it, all of the channel's, and those to come.
        pitch: Option<f32>,
        /// How.
        expression: Expression,
    },
    /// The sustain pedal goes down (`true`) or comes up.
    Pedal(bool),
    /// Bend, pressure and the pedal return to rest.
    ResetControllers,
    /// Every key comes up. The pedal still holds its notes.
    AllNotesOff,
    /// Every note is faded out at once, whatever the pedal does.
    AllSoundOff,
}

/// A way to change a note while it sounds. The first three are the dimensions of MPE.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Expression {
    /// Moves the pitch by semitones.
    Bend(f32),
    /// Aftertouch, from 0 to 1.
    Pressure(f32),
    /// The slide along a key, from 0 to 1, which MIDI sends as controller 74. It rests at 0.5.
    Timbre(f32),
    /// Any other MIDI controller.
    Controller {
        /// From 0 to 127; 1 is the modulation wheel.
        number: u8,
        /// From 0 to 1.
        value: f32,
    },
}

impl NoteEvent {
    /// `action` for the whole instrument.
    pub const fn new(action: NoteAction) -> Self {
        Self { channel: None, action }
    }

    /// A key goes down, with a velocity from 0 to 1.
    pub const fn note_on(pitch: f32, velocity: f32) -> Self {
        Self::new(NoteAction::On { pitch, velocity })
    }

    /// A key comes up.
    pub const fn note_off(pitch: f32) -> Self {
        Self::new(NoteAction::Off { pitch })
    }

    /// The pitch wheel moves.
    pub const fn bend(semitones: f32) -> Self {
        Self::express(Expression::Bend(semitones))
    }

    /// Aftertouch, from 0 to 1.
    pub const fn pressure(amount: f32) -> Self {
        Self::express(Expression::Pressure(amount))
    }

    /// MPE's third dimension, from 0 to 1.
    pub const fn timbre(amount: f32) -> Self {
        Self::express(Expression::Timbre(amount))
    }

    /// A MIDI controller moves to a value from 0 to 1.
    pub const fn controller(number: u8, value: f32) -> Self {
        Self::express(Expression::Controller { number, value })
    }

    /// The sustain pedal moves.
    pub const fn pedal(is_down: bool) -> Self {
        Self::new(NoteAction::Pedal(is_down))
    }

    /// Every key comes up.
    pub const fn all_notes_off() -> Self {
        Self::new(NoteAction::AllNotesOff)
    }

    /// Every note is faded out at once.
    pub const fn all_sound_off() -> Self {
        Self::new(NoteAction::AllSoundOff)
    }

    const fn express(expression: Expression) -> Self {
        Self::new(NoteAction::Express { pitch: None, expression })
    }

    /// Puts this on a MIDI channel, from 0 to 15.
    #[must_use]
    pub const fn on_channel(self, channel: u8) -> Self {
        Self { channel: Some(channel), ..self }
    }

    /// Narrows a bend, pressure, timbre or controller to the note that started on `pitch`.
    #[must_use]
    pub const fn for_note(mut self, pitch: f32) -> Self {
        if let NoteAction::Express { pitch: note, .. } = &mut self.action {
            *note = Some(pitch);
        }
        self
    }
}
