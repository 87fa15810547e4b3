//! The one trait of everything that is played by [`NoteEvent`]s.

use dsp_core::{StereoSource, block, event::NoteEvent};

/// An instrument that takes notes: a [`Poly`](crate::poly::Poly) of any voice, the
/// [`PolySynth`](crate::poly::PolySynth), a whole rack, or a type of your own. It works as `dyn`.
pub trait Playable: StereoSource {
    /// Acts on `event` from the next frame on. What the instrument has no use for is passed over.
    fn handle(&mut self, event: NoteEvent);

    /// Renders a block, with each event on its frame, counted from the start of the block.
    ///
    /// Events come in order of time. One that is late is played at once, and one past the end of
    /// the block takes effect with the next, so none is lost.
    fn render_events(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        events: impl IntoIterator<Item = (usize, NoteEvent)>,
    ) where
        Self: Sized,
    {
        let (left, right) = block::same_length(left, right);
        let mut done = 0;
        for (frame, event) in events {
            let frame = frame.min(left.len());
            if frame > done {
                self.render(&mut left[done..frame], &mut right[done..frame]);
                done = frame;
            }
            self.handle(event);
        }
        self.render(&mut left[done..], &mut right[done..]);
    }
}

impl<T: Playable + ?Sized> Playable for &mut T {
    fn handle(&mut self, event: NoteEvent) {
        (**self).handle(event);
    }
}

#[cfg(feature = "alloc")]
impl<T: Playable + ?Sized> Playable for alloc::boxed::Box<T> {
    fn handle(&mut self, event: NoteEvent) {
        (**self).handle(event);
    }
}
