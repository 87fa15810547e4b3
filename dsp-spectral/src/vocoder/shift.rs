//! Another pitch at the same tempo: stretched, and read as much faster.

use super::stream::Vocoder;
use dsp_core::block::{self, CHUNK};
use dsp_core::compose::FrameDelay;
use dsp_core::{Smoother, params, prelude::*, units};

/// Transposes chords and whole mixes in real time. Formants move with the pitch.
///
/// Its latency is 155 ms at 48 kHz. Shifts of more than an octave down come up to 110 ms later still.
#[derive(Clone, Debug)]
pub struct PitchShift {
    params: PitchShiftParams,
    vocoder: Vocoder,
    ratio: Smoother,
    mix: Smoother,
    dry: [FrameDelay; 2],
    /// For how many frames of silence it may still sound.
    ringing: usize,
}

params! {
    impl PitchShift, self.params: PitchShiftParams;

    /// The shift, which glides over 0.2 s.
    semitones in -24.0..=24.0 = 0.0, with_unit("st") => self.ratio.set(units::semitones_to_ratio(semitones));
    /// From the input alone to the shifted sound alone.
    mix in 0.0..=1.0 = 1.0 => self.mix.set(mix);
}

impl PitchShift {
    /// Fully wet.
    pub fn new(rate: SampleRate, semitones: f32) -> Self {
        let (vocoder, ratio) =
            (Vocoder::new(rate), Smoother::new(rate, 1.0, 0.25..=4.0).with_time_s(0.2));
        let dry = [(); 2].map(|()| FrameDelay::new(rate, vocoder.size() / 2 + 2 * vocoder.lead()));
        let mix = Smoother::new(rate, 1.0, 0.0..=1.0);
        Self { params: PitchShiftParams::default(), vocoder, ratio, mix, dry, ringing: 0 }
            .with_semitones(semitones)
    }
}

impl Processor for PitchShift {
    fn sample_rate(&self) -> SampleRate {
        self.dry[0].sample_rate()
    }

    fn reset(&mut self) {
        self.vocoder.clear();
        self.dry.iter_mut().for_each(FrameDelay::reset);
        self.ratio.reset();
        self.mix.reset();
        self.ringing = 0;
    }

    fn is_idle(&self) -> bool {
        self.ringing == 0
    }

    fn latency_frames(&self) -> usize {
        self.vocoder.size() / 2 + 2 * self.vocoder.lead()
    }
}

impl StereoEffect for PitchShift {
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (size, latency) = (self.vocoder.size(), self.latency_frames() as f64);
        for (left, right) in block::stereo_chunks(left, right) {
            block::sanitize(left);
            block::sanitize(right);
            let sounds = block::peak(left).max(block::peak(right)) > 0.0;
            self.ringing =
                if sounds { 12 * size + CHUNK } else { self.ringing.saturating_sub(left.len()) };
            let first = self.vocoder.written;
            self.vocoder.push(left, right);
            self.dry[0].process(left);
            self.dry[1].process(right);
            let ([mut speeds, mut mix, mut wet_left, mut wet_right], mut done) =
                ([[0.0; CHUNK]; 4], 0);
            self.ratio.fill(&mut speeds[..left.len()]);
            self.mix.fill(&mut mix[..left.len()]);
            while done < left.len() {
                let now = first + done as i64;
                let centre =
                    |wait: f64| now + (libm::round(wait - latency) as i64).min(-(size as i64) / 2);
                done += self.vocoder.read(
                    &speeds[done..left.len()],
                    [&mut wet_left[done..], &mut wet_right[done..]],
                    centre,
                );
            }
            for (dry, wet) in [(left, wet_left), (right, wet_right)] {
                dry.iter_mut()
                    .zip(wet)
                    .zip(mix)
                    .for_each(|((x, wet), mix)| *x = (1.0 - mix) * *x + mix * wet);
            }
        }
    }
}
