//! An instrument whose type is known only at run time.

use super::Listing;
use super::kinds::{AnyPlayable, AnyVoice, Instance};
use crate::poly::{Ensemble, Seat};
use crate::rack::{MAX_VOICES, SlotVoice};
use crate::{play::Playable, wraps::wraps};
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::fmt;
use dsp_core::{event::NoteEvent, prelude::*, units};

/// Instruments by themselves play at -18 LUFS, and in a rack at -23.
const OVER_RACK_DB: f32 = 5.0;

/// Any instrument of a [`Catalog`](super::Catalog), ready to be played by events.
pub struct AnyInstrument {
    instrument: Box<dyn AnyPlayable>,
    is_stereo: bool,
    is_drum: bool,
    is_monophonic: bool,
}

impl AnyInstrument {
    pub(super) fn new(listing: &Arc<Listing>, rate: SampleRate, seed: Seed, voices: usize) -> Self {
        let seeds = (1..voices.min(MAX_VOICES as usize)).map(|voice| seed.stream(voice as u64));
        let Some(build) = listing.alone() else {
            let params: Arc<[_]> = listing.slot_params().into();
            let voice = |(index, seed)| SlotVoice::new(listing, &params, rate, seed, index);
            let mut voices =
                [seed].into_iter().chain(seeds).enumerate().map(voice).collect::<Vec<_>>();
            let gain = listing.slot_gain() * units::db_to_gain(OVER_RACK_DB);
            return Self::of_voices(voices.remove(0), voices.into_iter(), gain);
        };
        let (first, is_drum) = match build(rate, seed) {
            Instance::Voice(voice) => (voice, false),
            Instance::Drum(drum) => (drum, true),
            Instance::Playable(instrument) => {
                return Self { instrument, is_stereo: true, is_drum: false, is_monophonic: false };
            }
        };
        let others = seeds.map(|seed| build(rate, seed).into_voice());
        Self { is_drum, ..Self::of_voices(first, others, listing.gain()) }
    }

    fn of_voices<V: AnyVoice + 'static>(
        first: V,
        others: impl ExactSizeIterator<Item = V>,
        gain: f32,
    ) -> Self {
        let (is_stereo, is_monophonic) = (first.is_stereo(), others.len() == 0);
        let instrument: Box<dyn AnyPlayable> = if is_monophonic {
            Box::new(Ensemble::solo(first).with_gain(gain))
        } else {
            let seats: Vec<_> = [first].into_iter().chain(others).map(Seat::new).collect();
            Box::new(Ensemble::<_, _, { MAX_VOICES as usize }>::new(seats).with_gain(gain))
        };
        Self { instrument, is_stereo, is_drum: false, is_monophonic }
    }

    /// Whether its channels can differ. If not, one effect can serve both.
    pub fn is_stereo(&self) -> bool {
        self.is_stereo
    }

    /// Whether it is a [`Drum`](crate::instrument::Drum), which a note's pitch does not tune.
    pub fn is_drum(&self) -> bool {
        self.is_drum
    }

    /// Whether it plays one note at a time.
    pub fn is_monophonic(&self) -> bool {
        self.is_monophonic
    }
}

wraps!(AnyInstrument, instrument);

impl StereoSource for AnyInstrument {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.instrument.render(left, right);
    }
}

impl Playable for AnyInstrument {
    fn handle(&mut self, event: NoteEvent) {
        self.instrument.handle(event);
    }
}

impl fmt::Debug for AnyInstrument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnyInstrument").field("is_drum", &self.is_drum).finish_non_exhaustive()
    }
}
