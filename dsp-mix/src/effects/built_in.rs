//! The list of dspkit's own effects. A name is the type's, in snake case.

use super::EffectCatalog;

impl EffectCatalog {
    /// Every effect of dspkit.
    pub fn built_in() -> Self {
        Self::new()
    }
}
