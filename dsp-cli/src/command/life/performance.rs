//! An ecosystem as it is rendered: watched, and perhaps playing along with a file.

use super::chronicle::Chronicle;
use crate::audio;
use anyhow::Result;
use dspkit::io::decode::{self, StereoReader};
use dspkit::life::Ecosystem;
use dspkit::{Processor, SampleRate, StereoSource};
use std::{f32::consts::FRAC_1_SQRT_2, path::Path};

/// Shorter than any life.
const GLANCE_S: f64 = 0.015;

/// A file for the agents to hear.
pub(super) struct Backing {
    reader: StereoReader,
    frames: u64,
    is_muted: bool,
    failure: Option<decode::Error>,
}

impl Backing {
    /// Reads the file through once, since its header may not know its length.
    pub(super) fn open(path: &Path, rate: SampleRate, is_muted: bool) -> Result<Self> {
        let frames = audio::count_frames(&mut StereoReader::open(path, rate)?)?;
        Ok(Self { reader: StereoReader::open(path, rate)?, frames, is_muted, failure: None })
    }
}

pub(super) struct Performance<'a> {
    life: &'a mut Ecosystem,
    backing: Option<Backing>,
    chronicle: &'a mut Chronicle,
    frames_left: u64,
    mono: Vec<f32>,
}

impl<'a> Performance<'a> {
    /// It lasts until both the agents and a file that is played have ended.
    pub(super) fn new(
        life: &'a mut Ecosystem,
        backing: Option<Backing>,
        chronicle: &'a mut Chronicle,
    ) -> Self {
        let played = backing.as_ref().filter(|backing| !backing.is_muted);
        let frames_left = life.remaining_frames().max(played.map(|b| b.frames)).unwrap_or(0);
        let mono = vec![0.0; life.sample_rate().frames(GLANCE_S) as usize];
        Self { life, backing, chronicle, frames_left, mono }
    }

    /// Has the chronicle keep what a plot needs.
    pub(super) fn keep_moments(&mut self) {
        self.chronicle.keep_moments(self.sample_rate().seconds(self.frames_left));
    }

    /// Fails if the file could not be read to its end.
    pub(super) fn finish(self) -> Result<()> {
        self.backing.and_then(|backing| backing.failure).map_or(Ok(()), |error| Err(error.into()))
    }

    fn render_glance(&mut self, left: &mut [f32], right: &mut [f32]) {
        let Some(backing) = &mut self.backing else { return self.life.render(left, right) };
        if let Err(error) = backing.reader.read(left, right) {
            backing.failure.get_or_insert(error);
        }
        if backing.is_muted {
            for ((mono, left), right) in self.mono.iter_mut().zip(&*left).zip(&*right) {
                *mono = FRAC_1_SQRT_2 * (left + right);
            }
            self.life.render_hearing(&self.mono, left, right);
        } else {
            self.life.play_along(left, right);
        }
    }
}

impl Processor for Performance<'_> {
    fn sample_rate(&self) -> SampleRate {
        self.life.sample_rate()
    }

    fn reset(&mut self) {
        self.life.reset();
    }

    fn is_idle(&self) -> bool {
        self.frames_left == 0 && self.life.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.life.latency_frames()
    }
}

impl StereoSource for Performance<'_> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let glance = self.mono.len();
        for (left, right) in left.chunks_mut(glance).zip(right.chunks_mut(glance)) {
            self.render_glance(left, right);
            self.chronicle.watch(self.life);
        }
        self.frames_left = self.frames_left.saturating_sub(left.len() as u64);
    }

    fn remaining_frames(&self) -> Option<u64> {
        Some(self.frames_left)
    }
}
