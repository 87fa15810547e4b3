//! Effects chosen at run time: their catalogue, their configs, and chains of them.

mod align;
mod any;
mod built_in;
mod catalog;
mod chain;
mod clips;
mod config;
mod constructor;
mod inserts;
#[cfg(feature = "serde")]
mod json;
#[cfg(test)]
mod tests;

pub use any::{AnyEffect, IntoAnyEffect, MonoOrStereoEffect};
pub use catalog::{EffectCatalog, EffectEntry};
pub use chain::ChainConfig;
pub use config::EffectConfig;
pub use constructor::Constructor;
pub use inserts::{Inserts, MAX_INSERTS};
