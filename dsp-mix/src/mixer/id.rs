//! Handles of buses and sources.

/// A bus of the [`Mixer`](crate::Mixer) whose remote added it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BusId(pub(super) usize);

impl BusId {
    /// The bus that is heard, in every mixer.
    pub const MASTER: Self = Self(0);
}

/// A source that was given to a [`Mixer`](crate::Mixer). No later source gets the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SourceId {
    pub(super) serial: u64,
    pub(super) bus: BusId,
}

impl SourceId {
    /// The bus that it plays on.
    pub fn bus(self) -> BusId {
        self.bus
    }
}

/// What a change is for. A [`BusId`] or a [`SourceId`] converts to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MixerTarget {
    /// A bus. Its parameters are those of its inserts.
    Bus(BusId),
    /// A source.
    Source(SourceId),
}

impl From<BusId> for MixerTarget {
    fn from(bus: BusId) -> Self {
        Self::Bus(bus)
    }
}

impl From<SourceId> for MixerTarget {
    fn from(source: SourceId) -> Self {
        Self::Source(source)
    }
}
