//! Hearing, either within the render or on a worker.

use super::worker::{HearingWorker, Link};
use crate::Laws;
use alloc::boxed::Box;
use dsp_psychoacoustics::{Landscape, Listener};

#[derive(Debug)]
pub(super) struct Ears {
    /// With a link it hears nothing, and keeps the landscape of silence.
    listener: Listener,
    link: Option<Box<Link>>,
    laws: Laws,
}

impl Ears {
    pub(super) fn new(listener: Listener, laws: Laws) -> Self {
        Self { listener, link: None, laws }
    }

    pub(super) fn landscape(&self) -> &Landscape {
        self.link.as_ref().map_or(self.listener.landscape(), |link| link.landscape())
    }

    pub(super) fn obey(&mut self, laws: &Laws) {
        if laws.hears_like(&self.laws) {
            return;
        }
        if laws.harmonic_limit != self.laws.harmonic_limit {
            self.listener.set_harmonic_limit(laws.harmonic_limit);
        }
        self.listener.set_mirror_weight(laws.mirror_weight);
        self.listener.set_roughness_k(laws.roughness_k);
        self.laws = *laws;
        if let Some(link) = &mut self.link {
            link.obey(laws);
        }
    }

    pub(super) fn listen(&mut self, audio: &[f32]) {
        match &mut self.link {
            Some(link) => link.trade(audio, &self.laws),
            None => _ = self.listener.listen(audio),
        }
    }

    pub(super) fn reset(&mut self) {
        self.listener.reset();
        if let Some(link) = &mut self.link {
            link.reset(self.listener.landscape());
        }
    }

    pub(super) fn detach(&mut self) -> HearingWorker {
        let (link, worker) = Link::new(self.listener.clone(), self.landscape(), &self.laws);
        self.listener.reset();
        self.link = Some(Box::new(link));
        worker
    }
}
