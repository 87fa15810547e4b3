//! Replaces what is playing without a click, and without freeing it.

use dsp_core::{SampleRate, Smoother, block};

const FADE_S: f32 = 0.02;

/// Holds a source, usually in a box. On a swap the new one starts at once, while the old one fades
/// out over 20 ms and then waits to be sent off the audio thread.
#[derive(Clone, Debug)]
pub struct SwapFade<T> {
    /// What is playing, if anything.
    pub current: Option<T>,
    outgoing: Option<T>,
    fade: Smoother,
}

impl<T> SwapFade<T> {
    /// Holds `current`, with nothing fading.
    pub fn new(rate: SampleRate, current: Option<T>) -> Self {
        let fade = Smoother::new(rate, 0.0, 0.0..=1.0).with_time_s(FADE_S);
        Self { current, outgoing: None, fade }
    }

    /// Whether the last source has been [taken](Self::take_retired), so that a swap cuts nothing.
    pub fn can_swap(&self) -> bool {
        self.outgoing.is_none()
    }

    /// Plays `next`, and fades out the current source. Unless it [can swap](Self::can_swap), it
    /// cuts off the one before that, and returns it.
    pub fn swap(&mut self, next: Option<T>) -> Option<T> {
        self.fade.jump(1.0);
        self.fade.set(0.0);
        core::mem::replace(&mut self.outgoing, core::mem::replace(&mut self.current, next))
    }

    /// The source that has faded out, if there is one.
    pub fn take_retired(&mut self) -> Option<T> {
        self.outgoing.take_if(|_| !self.fade.is_gliding())
    }

    /// Whether the last swap's fade is under way.
    pub fn is_fading(&self) -> bool {
        self.fade.is_gliding()
    }

    /// Ends the fade. The current source is yours to reset.
    pub fn reset(&mut self) {
        self.fade.reset();
    }

    /// Overwrites both sides with the next frames. `add` adds those of one source to a block.
    #[inline(always)]
    pub fn render(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        mut add: impl FnMut(&mut T, &mut [f32], &mut [f32]),
    ) {
        let (left, right) = block::same_length(left, right);
        left.fill(0.0);
        right.fill(0.0);
        if let Some(outgoing) = self.outgoing.as_mut().filter(|_| self.fade.is_gliding()) {
            add(outgoing, left, right);
            { self.fade }.multiply(left);
            { self.fade }.multiply(right);
        }
        self.fade.skip(left.len());
        if let Some(current) = &mut self.current {
            add(current, left, right);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::RATE;

    #[test]
    fn the_old_source_fades_under_the_new_and_is_then_handed_back() {
        let mut holder = SwapFade::new(RATE, Some(1.0));
        let last_of_10_ms = |holder: &mut SwapFade<f32>| {
            let (mut left, mut right) = ([9.0; 480], [9.0; 480]);
            holder.render(&mut left, &mut right, |level, left, right| {
                left.iter_mut().chain(right).for_each(|x| *x += *level);
            });
            assert_eq!(left, right);
            left[479]
        };
        assert_eq!(holder.swap(Some(4.0)), None);
        assert!((last_of_10_ms(&mut holder) - 4.5).abs() < 1e-6);
        assert!(holder.take_retired().is_none() && !holder.can_swap());
        assert_eq!(last_of_10_ms(&mut holder), 4.0);
        assert!(holder.take_retired() == Some(1.0) && holder.can_swap());
    }
}
