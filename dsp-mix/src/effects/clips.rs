//! The recordings that configs name. Without `std` there are no files, so the caller brings them.

use alloc::{collections::BTreeMap, format, string::String, sync::Arc};
use core::fmt;
use dsp_core::clip::Clip;

type Loader = Arc<dyn Fn(&str) -> Result<Clip, String> + Send + Sync>;

#[derive(Clone, Default)]
pub(super) struct Clips {
    given: BTreeMap<String, Clip>,
    pub(super) loader: Option<Loader>,
}

impl Clips {
    pub(super) fn add(&mut self, file: &str, clip: Clip) {
        self.given.insert(file.into(), clip);
    }

    pub(super) fn get(&self, file: &str) -> Result<Clip, String> {
        match (self.given.get(file), &self.loader) {
            (Some(clip), _) => Ok(clip.clone()),
            (None, Some(load)) => load(file),
            (None, None) => {
                Err(format!("the catalogue has no clip `{file:.200}`; add it by `with_clip`"))
            }
        }
    }
}

impl fmt::Debug for Clips {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.given.keys()).finish()
    }
}
