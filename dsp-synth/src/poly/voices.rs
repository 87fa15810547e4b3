//! Makes any voice polyphonic.

use super::VoiceMode;
use super::ensemble::{Ensemble, Render, Seat};
use crate::wraps::wraps;
use crate::{instrument::Voice, play::Playable};
use dsp_core::event::{Expression, NoteEvent};
use dsp_core::{forward_params, param::Parameters, prelude::*};

/// `N` of any [`Voice`], played by [`NoteEvent`]s. It holds nothing on the heap.
///
/// The voices are summed at their own level, and a mono one is heard on both channels. One that
/// [is idle](Processor::is_idle) costs nothing. Bends and glides reach a voice as its frequency,
/// and the rest as its [`note_expression`](Voice::note_expression). If the voice has
/// [`Parameters`], so has this, and each is set on every voice.
///
/// ```
/// use dsp_core::{event::NoteEvent, prelude::*};
/// use dsp_synth::{play::Playable, poly::Poly, struck::Modal};
///
/// let rate = SampleRate::new(48_000)?;
/// let mut marimba = Poly::<_, 8>::new(|| Modal::new(rate));
/// marimba.voices_mut().for_each(|bar| bar.set_brightness(0.8));
///
/// let (mut left, mut right) = ([0.0; 256], [0.0; 256]);
/// let events = [(10, NoteEvent::note_on(60.0, 0.8)), (90, NoteEvent::bend(2.0))];
/// marimba.render_events(&mut left, &mut right, events);
/// assert!(left[9] == 0.0 && left[11] != 0.0);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Poly<V, const N: usize>(Ensemble<Rendered<V>, [Seat<Rendered<V>>; N], N>);

impl<V: Voice, const N: usize> Poly<V, N> {
    /// Calls `build` for each voice. Give a voice that has noise another seed each time.
    pub fn new<const CHANNELS: usize>(mut build: impl FnMut() -> V) -> Self
    where
        V: MonoOrStereo<CHANNELS>,
    {
        const { assert!(N > 0, "a Poly needs at least one voice") };
        Self(Ensemble::new(core::array::from_fn(|_| Seat::new(Rendered::new(build())))))
    }

    /// Sets how notes that overlap are played.
    #[must_use]
    pub fn with_mode(mut self, mode: VoiceMode) -> Self {
        self.set_mode(mode);
        self
    }

    /// Sets how later notes are played where they overlap.
    pub fn set_mode(&mut self, mode: VoiceMode) {
        self.0.allocator.mode = mode;
    }

    /// How notes that overlap are played.
    pub fn mode(&self) -> VoiceMode {
        self.0.allocator.mode
    }

    /// As [`set_glide_s`](Self::set_glide_s), for construction.
    #[must_use]
    pub fn with_glide_s(mut self, glide_s: f32) -> Self {
        self.set_glide_s(glide_s);
        self
    }

    /// Sets how long a note takes to slide from the pitch of the last, clamped to 0..=10. It
    /// moves in steps of 64 frames. The default is 0.
    pub fn set_glide_s(&mut self, glide_s: f32) {
        self.0.allocator.set_glide_s(glide_s);
    }

    /// How long a note takes to slide from the pitch of the last.
    pub fn glide_s(&self) -> f32 {
        self.0.allocator.glide_s()
    }

    /// The voices, for their getters.
    pub fn voices(&self) -> impl Iterator<Item = &V> {
        self.0.bank.all().iter().map(|seat| &seat.voice.voice)
    }

    /// The voices, for their setters.
    pub fn voices_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.0.bank.voices_mut().map(|rendered| &mut rendered.voice)
    }
}

wraps!(impl[V: Voice, const N: usize] Poly<V, N>, 0);
forward_params!(impl[V: Voice + Parameters, const N: usize] Poly<V, N>, self => self.0);

impl<V: Voice, const N: usize> StereoSource for Poly<V, N> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.0.render(left, right);
    }
}

impl<V: Voice, const N: usize> Playable for Poly<V, N> {
    fn handle(&mut self, event: NoteEvent) {
        self.0.handle(event);
    }
}

/// Every [`Source`], with 1 channel, and every [`StereoSource`], with 2. The compiler works out
/// which, so this is never named or implemented by hand.
pub trait MonoOrStereo<const CHANNELS: usize> {
    /// Renders into `left` and, if it is stereo, `right`.
    fn render_channels(&mut self, left: &mut [f32], right: &mut [f32]);
}

impl<T: Source> MonoOrStereo<1> for T {
    fn render_channels(&mut self, left: &mut [f32], _right: &mut [f32]) {
        self.render(left);
    }
}

impl<T: StereoSource> MonoOrStereo<2> for T {
    fn render_channels(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.render(left, right);
    }
}

/// A voice, with the number of its channels taken out of its type.
#[derive(Clone, Debug)]
pub(crate) struct Rendered<V> {
    pub voice: V,
    pub is_stereo: bool,
    pub render: fn(&mut V, &mut [f32], &mut [f32]),
}

impl<V> Rendered<V> {
    pub(crate) fn new<const CHANNELS: usize>(voice: V) -> Self
    where
        V: MonoOrStereo<CHANNELS>,
    {
        Self { voice, is_stereo: CHANNELS == 2, render: V::render_channels }
    }
}

wraps!(impl[V: Processor] Rendered<V>, voice);
forward_params!(impl[V: Parameters] Rendered<V>, self => self.voice);

impl<V: Voice> Voice for Rendered<V> {
    fn note_on(&mut self, hz: f32, velocity: f32) {
        self.voice.note_on(hz, velocity);
    }

    fn note_off(&mut self) {
        self.voice.note_off();
    }

    fn set_frequency_hz(&mut self, hz: f32) {
        self.voice.set_frequency_hz(hz);
    }

    fn note_expression(&mut self, expression: Expression) {
        self.voice.note_expression(expression);
    }
}

impl<V: Voice> Render for Rendered<V> {
    fn is_stereo(&self) -> bool {
        self.is_stereo
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        (self.render)(&mut self.voice, left, right);
    }
}
