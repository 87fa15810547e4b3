//! The parts from which the instruments are wired.

mod drive;
mod hits;
mod key;
mod life;
mod sidebands;
mod sweep;
mod wiring;

pub(super) use drive::Drive;
pub(super) use hits::{Burst, Hit, Hits, fall, glide, rise};
pub(super) use key::Key;
pub(super) use life::{Life, audible};
pub(super) use sidebands::highest_index;
pub(super) use sweep::Sweep;
pub(super) use wiring::{bleed, mono, processor, stereo, voice};
