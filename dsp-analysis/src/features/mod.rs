//! What the analyser keeps of the audio as it streams past: about 14 kB a second.

mod decimator;
mod leveller;
mod overtones;
mod pitches;
mod spectral_flux;
mod treble;

pub(crate) use pitches::{PitchFrame, PitchTracker, Pitches};
pub(crate) use spectral_flux::{BANDS, FRAMES_A_SECOND, FluxTracker, Frame, GROUPS};
pub(crate) use treble::{TREBLE_STEP_S, TrebleEnvelope};
