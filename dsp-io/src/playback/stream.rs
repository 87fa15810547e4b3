//! A source that plays: the card's callback, and the handle that watches it.

use super::Error;
use crate::host::render_interleaved_as;
use cpal::traits::{DeviceTrait, StreamTrait};
use cpal::{ErrorKind, FromSample, OutputCallbackInfo, SampleFormat, SizedSample};
use dsp_core::{Smoother, prelude::*};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::{fmt, thread, time::Duration};

const POLL: Duration = Duration::from_millis(5);
/// Five seconds without a callback. Polls are counted, not timed, so that a process that was
/// suspended carries on.
const STALLED_POLLS: u32 = 1000;
/// The largest sample that fits 24 bits. At 1 itself, cpal's conversion would wrap.
const FULL_SCALE: f32 = 1.0 - 1.0 / (1 << 23) as f32;

/// Sound that is playing. Dropping it cuts the sound off; [`stop`](Self::stop) fades it.
#[must_use = "the sound stops when this is dropped"]
pub struct Stream {
    _stream: cpal::Stream,
    shared: Arc<Shared>,
}

/// How playing went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How often the sound came too late for the card, which is heard as a gap.
    pub dropouts: u32,
}

#[derive(Default)]
struct Shared {
    callbacks: AtomicU32,
    dropouts: AtomicU32,
    is_stopping: AtomicBool,
    is_finished: AtomicBool,
    failure: OnceLock<cpal::Error>,
}

impl Stream {
    pub(super) fn start(
        device: &cpal::Device,
        config: &cpal::SupportedStreamConfig,
        source: Box<dyn StereoSource + Send>,
    ) -> Result<Self, Error> {
        let shared = Arc::<Shared>::default();
        let callback = Callback {
            source: Fading { gain: Smoother::new(source.sample_rate(), 1.0, 0.0..=1.0), source },
            channels: config.channels().into(),
            silent_frames: 0,
            shared: Arc::clone(&shared),
        };
        let build = match config.sample_format() {
            SampleFormat::F32 => build::<f32>,
            SampleFormat::F64 => build::<f64>,
            SampleFormat::I8 => build::<i8>,
            SampleFormat::I16 => build::<i16>,
            SampleFormat::I24 => build::<cpal::I24>,
            SampleFormat::I32 => build::<i32>,
            SampleFormat::U8 => build::<u8>,
            SampleFormat::U16 => build::<u16>,
            SampleFormat::U24 => build::<cpal::U24>,
            SampleFormat::U32 => build::<u32>,
            other => return Err(Error::unavailable(format!("it takes only {other} samples"))),
        };
        let stream = build(device, config.config(), callback).map_err(Error::unavailable)?;
        stream.play().map_err(Error::unavailable)?;
        Ok(Self { _stream: stream, shared })
    }

    /// Whether the source has ended and the card has played all of it, or the card is lost.
    pub fn is_finished(&self) -> bool {
        self.shared.is_finished.load(Relaxed) || self.shared.failure.get().is_some()
    }

    /// Blocks until the last frame has been heard, which for an endless source is never.
    pub fn wait(self) -> Result<Summary, Error> {
        self.wait_until(|| self.shared.is_finished.load(Relaxed))?;
        Ok(Summary { dropouts: self.shared.dropouts.load(Relaxed) })
    }

    /// Fades out over 10 ms, and blocks until that has been heard.
    pub fn stop(self) -> Result<Summary, Error> {
        self.shared.is_stopping.store(true, Relaxed);
        self.wait()
    }

    /// Polls, since waking this thread would cost the callback a system call.
    pub(super) fn wait_until(&self, is_done: impl Fn() -> bool) -> Result<(), Error> {
        let (mut seen, mut idle_polls) = (0, 0);
        while !is_done() {
            if let Some(failure) = self.shared.failure.get() {
                return Err(Error::Lost { cause: failure.to_string() });
            }
            let callbacks = self.shared.callbacks.load(Relaxed);
            idle_polls = if callbacks == seen { idle_polls + 1 } else { 0 };
            seen = callbacks;
            if idle_polls == STALLED_POLLS {
                return Err(Error::Lost { cause: "it took no sound for five seconds".into() });
            }
            thread::sleep(POLL);
        }
        Ok(())
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("is_finished", &self.is_finished()).finish_non_exhaustive()
    }
}

fn build<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: cpal::StreamConfig,
    mut callback: Callback,
) -> Result<cpal::Stream, cpal::Error> {
    let shared = Arc::clone(&callback.shared);
    let on_error = move |error: cpal::Error| match error.kind() {
        ErrorKind::Xrun => _ = shared.dropouts.fetch_add(1, Relaxed),
        ErrorKind::DeviceBusy | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied => {}
        _ => _ = shared.failure.set(error),
    };
    let on_buffer = move |out: &mut [T], info: &OutputCallbackInfo| {
        let times = info.timestamp();
        callback.fill(out, times.playback.saturating_duration_since(times.callback));
    };
    device.build_output_stream(config, on_buffer, on_error, None)
}

/// All that lives on the card's thread.
struct Callback {
    source: Fading,
    channels: usize,
    /// How many frames the card has been given since the source finished.
    silent_frames: u64,
    shared: Arc<Shared>,
}

impl Callback {
    /// Fills `out`, which will be heard after `delay`.
    fn fill<T: SizedSample + FromSample<f32>>(&mut self, out: &mut [T], delay: Duration) {
        if self.shared.is_stopping.load(Relaxed) && self.source.gain.target() > 0.0 {
            self.source.gain.set(0.0);
        }
        let frames = (out.len() / self.channels.max(1)) as u64;
        let has_finished = self.source.is_finished();
        // Some hosts leave their own buffers out of the delay, hence two more of them.
        let unheard = self.source.sample_rate().frames(delay.as_secs_f64()) + 2 * frames;
        let is_heard = self.silent_frames >= self.source.latency_frames() as u64 + unheard;
        self.shared.is_finished.store(has_finished && is_heard, Relaxed);
        self.silent_frames = if has_finished { self.silent_frames + frames } else { 0 };

        render_interleaved_as(&mut self.source, out, self.channels, |x| {
            T::from_sample(if x.is_nan() { 0.0 } else { x.clamp(-1.0, FULL_SCALE) })
        });
        self.shared.callbacks.fetch_add(1, Relaxed);
    }
}

/// A source that finishes early if its gain reaches zero.
struct Fading {
    source: Box<dyn StereoSource + Send>,
    gain: Smoother,
}

impl Processor for Fading {
    fn sample_rate(&self) -> SampleRate {
        self.source.sample_rate()
    }

    fn reset(&mut self) {
        self.source.reset();
    }

    fn is_idle(&self) -> bool {
        self.source.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.source.latency_frames()
    }
}

impl StereoSource for Fading {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.source.render(left, right);
        self.gain.clone().multiply(left);
        self.gain.multiply(right);
    }

    fn remaining_frames(&self) -> Option<u64> {
        if self.gain.value() == 0.0 { Some(0) } else { self.source.remaining_frames() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::oscillator::Oscillator;
    use dsp_core::testing::{RATE, assert_no_alloc, max_step};

    fn callback(source: impl Source + Send + 'static) -> Callback {
        let (source, gain) = (Box::new(source.stereo()), Smoother::new(RATE, 1.0, 0.0..=1.0));
        let source = Fading { source, gain };
        Callback { source, channels: 1, silent_frames: 0, shared: Arc::default() }
    }

    #[test]
    fn a_loud_source_clips_and_does_not_wrap_in_24_bits() {
        let mut out = [cpal::I24::default(); 480];
        callback(Oscillator::sine(RATE, 100.0).gain(2.0)).fill(&mut out, Duration::ZERO);
        let samples = out.map(cpal::I24::inner);
        assert_eq!(samples.iter().max(), Some(&8_388_607));
        assert_eq!(samples.iter().min(), Some(&-8_388_608));
    }

    #[test]
    fn a_stop_fades_and_is_finished_only_after_the_cards_delay() {
        let (mut callback, mut heard) = (callback(Oscillator::sine(RATE, 50.0)), vec![0.0; 240]);
        callback.fill(&mut heard, Duration::ZERO);
        callback.shared.is_stopping.store(true, Relaxed);
        while !callback.shared.is_finished.load(Relaxed) {
            let mut out = [0.0; 48];
            assert_no_alloc(|| callback.fill(&mut out, Duration::from_millis(50)));
            heard.extend(out);
        }
        assert!(max_step(&heard) < 0.01);
        let silent_frames = heard.iter().rev().take_while(|&&x| x == 0.0).count();
        assert!((2400..2600).contains(&silent_frames), "{silent_frames}");
    }
}
