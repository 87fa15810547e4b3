//! Which voice plays which note.

/// What one voice was last asked to play.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Key {
    /// The note that sounds.
    pub note: u8,
    pub is_held: bool,
    /// The count of note-ons when it was last given a note.
    pub order: u64,
    /// The note that it plays once it has faded out.
    pub next: Option<Waiting>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Waiting {
    pub note: u8,
    pub velocity: f32,
    pub frames_left: usize,
}

/// How a voice stands to a new note, from the best choice to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    /// It sounds this very note, or waits to.
    SameNote,
    Silent,
    Releasing,
    Held,
}

impl Key {
    pub(super) fn claim(&self, note: u8, is_silent: bool) -> Claim {
        match self.next {
            Some(next) if next.note == note => Claim::SameNote,
            Some(_) => Claim::Held,
            None if is_silent => Claim::Silent,
            None if self.note == note => Claim::SameNote,
            None if self.is_held => Claim::Held,
            None => Claim::Releasing,
        }
    }
}
