//! Another tempo at the same pitch.

use super::stream::Vocoder;
use dsp_core::block::{self, CHUNK};
use dsp_core::{params, prelude::*};

/// Plays any stereo source slower or faster, in real time, at its own pitch.
///
/// It renders its source up to 43 ms ahead, the first of which in its first block. Its latency is
/// 99 ms at 48 kHz, and takes the place of the source's.
///
/// ```
/// use dsp_core::{clip::Clip, prelude::*};
/// use dsp_spectral::TimeStretch;
///
/// let second = Clip::new(48_000, vec![0.0; 48_000], None)?.player(SampleRate::new(48_000)?);
/// assert_eq!(TimeStretch::new(second, 1.5).remaining_frames(), Some(72_000));
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TimeStretch<S> {
    /// What it plays.
    pub source: S,
    params: TimeStretchParams,
    vocoder: Vocoder,
    /// The place in the source, after its latency, of the next frame.
    now: f64,
    /// How far the frames lie behind that, so that the first ones cover the source's start whole.
    lag: Option<f64>,
    /// Where in the source its length ended, once that has been rendered.
    end: Option<i64>,
    ringing: usize,
}

params! {
    impl[S: StereoSource] TimeStretch<S>, self.params: TimeStretchParams;

    /// How many times as long the sound lasts.
    stretch in 0.25..=4.0 = 1.0, exp(), with_unit("x");
}

impl<S: StereoSource> TimeStretch<S> {
    /// A `stretch` of 2 is twice as long.
    pub fn new(source: S, stretch: f32) -> Self {
        let vocoder = Vocoder::new(source.sample_rate());
        let mut stretched = Self {
            source,
            params: TimeStretchParams::default(),
            vocoder,
            now: 0.0,
            lag: None,
            end: None,
            ringing: 0,
        };
        stretched.set_stretch(stretch);
        stretched
    }

    /// The frames of the source, if it has a length.
    fn source_frames(&self) -> Option<i64> {
        self.end.or_else(|| {
            Some(self.vocoder.written.saturating_add_unsigned(self.source.remaining_frames()?))
        })
    }

    fn fetch_until(&mut self, frame: i64) {
        while self.vocoder.written < frame {
            let ([left, right], total) = (&mut [[0.0; CHUNK]; 2], self.source_frames());
            self.source.render(left, right);
            self.vocoder.push(left, right);
            self.end = total.filter(|_| self.source.is_finished());
            if block::peak(left) != 0.0 || block::peak(right) != 0.0 {
                self.ringing = 8 * self.vocoder.size();
            }
        }
    }
}

impl<S: StereoSource> Processor for TimeStretch<S> {
    fn sample_rate(&self) -> SampleRate {
        self.source.sample_rate()
    }

    fn reset(&mut self) {
        self.source.reset();
        self.vocoder.clear();
        (self.now, self.lag, self.end, self.ringing) = (0.0, None, None, 0);
    }

    fn is_idle(&self) -> bool {
        self.ringing == 0 && self.source.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.vocoder.lead() + self.vocoder.size() / 2
    }
}

impl<S: StereoSource> StereoSource for TimeStretch<S> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (step, latency) =
            (1.0 / f64::from(self.params.stretch), self.source.latency_frames() as i64);
        let ((left, right), mut done) = (block::same_length(left, right), 0);
        while done < left.len() {
            let lag = *self.lag.get_or_insert(step * (self.vocoder.size() / 2) as f64);
            let centre = libm::floor(self.now - lag + 0.5) as i64 + latency;
            let speeds = &[1.0; CHUNK][..CHUNK.min(left.len() - done)];
            if self.vocoder.is_between_frames() {
                self.fetch_until(centre + self.vocoder.size() as i64 / 2);
            }
            let frames =
                self.vocoder.read(speeds, [&mut left[done..], &mut right[done..]], |_| centre);
            // A step at a time, so that no length of block rounds otherwise.
            self.now = (0..frames).fold(self.now, |now, _| now + step);
            self.ringing = self.ringing.saturating_sub(frames);
            // The source is rendered as evenly as the rest of the work is done.
            self.fetch_until(
                libm::floor(self.now - step - lag + 0.5) as i64
                    + latency
                    + self.vocoder.size() as i64 / 2,
            );
            done += frames;
        }
    }

    /// At the stretch that was last set.
    fn remaining_frames(&self) -> Option<u64> {
        Some(
            libm::round((self.source_frames()? as f64 - self.now) * f64::from(self.params.stretch))
                as u64,
        )
    }
}
