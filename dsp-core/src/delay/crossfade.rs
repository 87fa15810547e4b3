//! Changes a setting that cannot glide, such as where a delay is read, without a click.

use crate::{SampleRate, Smoother};

pub(super) const FADE_S: f32 = 0.03;

/// Two settings and a fade between them. One that comes during a fade waits for its end.
#[derive(Clone, Debug)]
pub(crate) struct Crossfade<T> {
    pub(crate) old: T,
    pub(crate) new: T,
    /// The share of `new`, from 0 to 1.
    pub(crate) share: Smoother,
    waiting: Option<T>,
}

impl<T: Clone + PartialEq> Crossfade<T> {
    pub(crate) fn new(rate: SampleRate, setting: T) -> Self {
        let share = Smoother::new(rate, 1.0, 0.0..=1.0).with_time_s(FADE_S);
        Self { old: setting.clone(), new: setting, share, waiting: None }
    }

    pub(crate) fn set(&mut self, setting: T) {
        self.waiting = (setting != self.new).then_some(setting);
    }

    /// Goes to the latest setting at once.
    #[inline(always)]
    pub(crate) fn settle(&mut self) {
        if self.waiting.is_some() {
            self.start();
        }
        self.share.reset();
    }

    /// Starts a fade if one is due, and says whether it did.
    #[inline(always)]
    pub(crate) fn starts(&mut self) -> bool {
        let is_due = self.waiting.is_some() && !self.share.is_gliding();
        if is_due {
            self.start();
        }
        is_due
    }

    /// Whether `old` is heard in the next frame. This starts a fade that is due.
    #[inline(always)]
    pub(crate) fn is_fading(&mut self) -> bool {
        self.starts();
        self.share.is_gliding()
    }

    #[cold]
    fn start(&mut self) {
        if let Some(setting) = self.waiting.take() {
            self.old = core::mem::replace(&mut self.new, setting);
            self.share.jump(0.0);
            self.share.set(1.0);
        }
    }
}
