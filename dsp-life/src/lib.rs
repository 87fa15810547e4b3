//! Voices that listen to the mix they are part of, and find harmony and rhythm in it.
//!
//! A [`Scenario`] says who is born when. An [`Ecosystem`] plays it: each agent hears the others as
//! a landscape of consonance, moves to pitches that fit, falls in with the pulse, and may feed,
//! breed and starve. Nobody is given a scale or a metre. The design follows Koichi Takahashi's
//! Conchordal.
//!
//! ```
//! use dsp_core::prelude::*;
//! use dsp_life::{Ecosystem, Phonation, Placement, Scenario, Species};
//!
//! let held = Species::sine().with_phonation(Phonation::Hold).locked();
//! let mut scenario = Scenario::new();
//! scenario.create(&held, 1, Placement::at(220.0))?;
//! scenario.wait(0.5)?;
//! scenario.create(&held, 1, Placement::consonant(260.0..=400.0))?;
//! scenario.wait(0.5)?;
//!
//! let mut life = Ecosystem::new(SampleRate::new(48_000)?, &scenario, Seed(7))?;
//! life.render(&mut [0.0; 36_000], &mut [0.0; 36_000]);
//!
//! // The second voice has found the fifth.
//! assert!(life.agents().any(|agent| (agent.hz - 330.0).abs() < 1.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To get | Use |
//! |---|---|
//! | a kind of agent | [`Species`] and its parts in [`species`] |
//! | births, changes and ends in time | [`Scenario`], [`Placement`], [`Update`], [`Law`] |
//! | the same from a Rhai script | `script`, with the feature of that name |
//! | the sound, alone or along with other audio | [`Ecosystem`] |
//! | a view of what goes on | [`AgentState`], [`Ecosystem::landscape`], [`Rhythms`] |
//! | hearing on a thread of its own | [`HearingWorker`] |
#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod agent;
mod ecosystem;
mod law;
mod placement;
mod rhythm;
mod scenario;
#[cfg(feature = "script")]
pub mod script;
mod sound;
pub mod species;

pub use agent::AgentState;
pub use ecosystem::{Ecosystem, HearingWorker};
pub use law::{Law, Laws};
pub use placement::Placement;
pub use rhythm::{Band, Flux, Resonator, Rhythms};
pub use scenario::{Group, Scenario, Scene};
pub use species::{Phonation, Species, Update};
