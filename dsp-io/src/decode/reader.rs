//! Any file as stereo or mono at a chosen rate.

use super::resample::Resampler;
use super::{Decoder, Error, downmix};
use dsp_core::{SampleRate, block};
use std::path::Path;

/// Decodes, folds to `N` channels, and resamples.
#[derive(Debug)]
struct Converter<const N: usize> {
    decoder: Decoder,
    rate: SampleRate,
    gains: Vec<Vec<f32>>,
    resampler: Option<Resampler>,
    /// Folded frames at the file's rate that wait for the resampler.
    folded: [Vec<f32>; N],
    ready: [Vec<f32>; N],
    /// How much of `ready` has been read.
    position: usize,
    has_more: bool,
}

impl<const N: usize> Converter<N> {
    fn new(decoder: Decoder, rate: SampleRate) -> Self {
        let from_hz = decoder.sample_rate_hz();
        Self {
            gains: downmix::gains(decoder.layout(), N),
            resampler: (from_hz != rate.get()).then(|| Resampler::new(from_hz, rate.get(), N)),
            decoder,
            rate,
            folded: [const { Vec::new() }; N],
            ready: [const { Vec::new() }; N],
            position: 0,
            has_more: true,
        }
    }

    fn stated_frames(&self) -> Option<u64> {
        let frames = self.decoder.stated_frames()?;
        Some(self.resampler.as_ref().map_or(frames, |resampler| resampler.output_frames(frames)))
    }

    fn seek(&mut self, frame: u64) -> Result<(), Error> {
        let (from, mut early) =
            self.resampler.as_mut().map_or((frame, 0), |resampler| resampler.restart_at(frame));
        self.decoder.seek(from)?;
        self.folded.iter_mut().chain(&mut self.ready).for_each(Vec::clear);
        (self.position, self.has_more) = (0, true);
        while early > 0 && self.has_more {
            self.refill()?;
            self.position = early.min(self.ready[0].len());
            early -= self.position;
        }
        Ok(())
    }

    /// Fills planes of equal length.
    fn read(&mut self, mut out: [&mut [f32]; N]) -> Result<usize, Error> {
        let mut done = 0;
        loop {
            let len = (out[0].len() - done).min(self.ready[0].len() - self.position);
            for (out, ready) in out.iter_mut().zip(&self.ready) {
                out[done..][..len].copy_from_slice(&ready[self.position..][..len]);
            }
            done += len;
            self.position += len;
            if done == out[0].len() || !self.has_more {
                out.iter_mut().for_each(|out| out[done..].fill(0.0));
                return Ok(done);
            }
            self.refill()?;
        }
    }

    fn read_to_end(&mut self) -> Result<[Vec<f32>; N], Error> {
        let mut all = [const { Vec::new() }; N];
        loop {
            for (all, ready) in all.iter_mut().zip(&self.ready) {
                all.extend_from_slice(&ready[self.position..]);
            }
            self.position = self.ready[0].len();
            if !self.has_more {
                return Ok(all);
            }
            self.refill()?;
        }
    }

    fn refill(&mut self) -> Result<(), Error> {
        let wanted = self.resampler.as_ref().map_or(1, Resampler::wanted_frames);
        while self.folded[0].len() < wanted
            && let Some(channels) = self.decoder.next_block()?
        {
            for (folded, gains) in self.folded.iter_mut().zip(&self.gains) {
                downmix::append(folded, channels, gains);
            }
        }
        self.position = 0;
        self.has_more = match &mut self.resampler {
            Some(resampler) => resampler.convert(&mut self.folded, &mut self.ready),
            None => {
                std::mem::swap(&mut self.folded, &mut self.ready);
                self.folded.iter_mut().for_each(Vec::clear);
                !self.ready[0].is_empty()
            }
        };
        Ok(())
    }
}

/// The methods that the two readers share.
macro_rules! reader_methods {
    () => {
        /// Opens a file, to be read at `rate`.
        pub fn open(path: impl AsRef<Path>, rate: SampleRate) -> Result<Self, Error> {
            Decoder::open(path).map(|decoder| Self::new(decoder, rate))
        }

        /// Reads the rest of what `decoder` holds at `rate`.
        pub fn new(decoder: Decoder, rate: SampleRate) -> Self {
            Self(Converter::new(decoder, rate))
        }

        /// The rate of the frames that this gives.
        pub fn sample_rate(&self) -> SampleRate {
            self.0.rate
        }

        /// The length that the file's header promises, at this reader's rate.
        pub fn stated_frames(&self) -> Option<u64> {
            self.0.stated_frames()
        }

        /// Goes to `frame`, at this reader's rate, as [`Decoder::seek`] does.
        pub fn seek(&mut self, frame: u64) -> Result<(), Error> {
            self.0.seek(frame)
        }

        /// The file itself: its format, its own rate and channels, and its warnings.
        pub fn decoder(&self) -> &Decoder {
            &self.0.decoder
        }
    };
}

/// Reads any audio file as two channels at a chosen rate.
///
/// Mono plays on both sides at its full level. Surround is folded as in ITU-R BS.775: the centre
/// and the surrounds at -3 dB, and no LFE, so the sum can pass full scale. A stereo file at the
/// chosen rate comes through untouched.
#[derive(Debug)]
pub struct StereoReader(Converter<2>);

impl StereoReader {
    reader_methods!();

    /// Overwrites both channels, and returns how many frames came from the file. Only at its end
    /// is that less than was asked for, and silence fills the rest. If the lengths differ, the
    /// shorter counts.
    pub fn read(&mut self, left: &mut [f32], right: &mut [f32]) -> Result<usize, Error> {
        self.0.read(block::same_length(left, right).into())
    }

    /// The rest of the file, left and right, in memory.
    pub fn read_to_end(&mut self) -> Result<[Vec<f32>; 2], Error> {
        self.0.read_to_end()
    }
}

/// Reads any audio file as one channel at a chosen rate: the mean of a [`StereoReader`]'s two.
#[derive(Debug)]
pub struct MonoReader(Converter<1>);

impl MonoReader {
    reader_methods!();

    /// Overwrites `out`, and returns how many frames came from the file. Only at its end is that
    /// less than was asked for, and silence fills the rest.
    pub fn read(&mut self, out: &mut [f32]) -> Result<usize, Error> {
        self.0.read([out])
    }

    /// The rest of the file, in memory.
    pub fn read_to_end(&mut self) -> Result<Vec<f32>, Error> {
        self.0.read_to_end().map(|[all]| all)
    }
}
