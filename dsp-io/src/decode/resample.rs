//! Windowed-sinc rate conversion of a stream, with the filter's delay taken out.

use rubato::audioadapter_buffers::direct::SequentialSliceOfVecs;
use rubato::{
    Async, FixedAsync, Resampler as _, SincInterpolationParameters, SincInterpolationType,
    WindowFunction,
};

const CHUNK_FRAMES: usize = 512;
/// The filter's length in frames of the lower rate.
const TAPS: usize = 192;
/// Up to this many filter phases are tabulated exactly; more are interpolated from a few.
const MAX_EXACT_PHASES: u32 = 1_024;
const INTERPOLATED_PHASES: usize = 64;

#[derive(Debug)]
pub(super) struct Resampler {
    sinc: Async<f32>,
    from_hz: u32,
    to_hz: u32,
    chunk: Vec<Vec<f32>>,
    /// Output frames of the filter's delay that are still to be dropped.
    early_frames: usize,
    taken_frames: u64,
    given_frames: u64,
}

impl Resampler {
    /// Both rates and `channels` are above zero.
    pub(super) fn new(from_hz: u32, to_hz: u32, channels: usize) -> Self {
        let ratio = f64::from(to_hz) / f64::from(from_hz);
        let taps = (TAPS as f64 / ratio.min(1.0)) as usize;
        let mut filter = SincInterpolationParameters::new(taps, WindowFunction::BlackmanHarris2);
        filter.f_cutoff = Some(rubato::calculate_cutoff(TAPS, filter.window));
        (filter.interpolation, filter.oversampling_factor) = match to_hz / gcd(from_hz, to_hz) {
            phases @ ..=MAX_EXACT_PHASES => (SincInterpolationType::Nearest, phases as usize),
            _ => (SincInterpolationType::Cubic, INTERPOLATED_PHASES),
        };
        let sinc = Async::new_sinc(ratio, 1.0, &filter, CHUNK_FRAMES, channels, FixedAsync::Output)
            .expect("the ratio and the chunk are above zero");
        Self {
            early_frames: sinc.output_delay(),
            sinc,
            from_hz,
            to_hz,
            chunk: vec![vec![0.0; CHUNK_FRAMES]; channels],
            taken_frames: 0,
            given_frames: 0,
        }
    }

    /// How many frames `input_frames` become.
    pub(super) fn output_frames(&self, input_frames: u64) -> u64 {
        (u128::from(input_frames) * u128::from(self.to_hz)).div_ceil(self.from_hz.into()) as u64
    }

    /// Starts afresh, to give `frame` of the output. Returns the frame of the input to go on from,
    /// which is one that both rates share, and how many frames come before the one that is wanted.
    pub(super) fn restart_at(&mut self, frame: u64) -> (u64, usize) {
        self.sinc.reset();
        (self.early_frames, self.taken_frames, self.given_frames) =
            (self.sinc.output_delay(), 0, 0);
        let [from, to] =
            [self.from_hz, self.to_hz].map(|hz| u64::from(hz / gcd(self.from_hz, self.to_hz)));
        let cycles = frame.saturating_sub(2 * self.early_frames as u64) / to;
        (cycles.saturating_mul(from), (frame - cycles * to) as usize)
    }

    /// How many frames the next call of [`convert`](Self::convert) takes.
    pub(super) fn wanted_frames(&self) -> usize {
        self.sinc.input_frames_next()
    }

    /// Takes the wanted frames from the front of `input`, where fewer mean that it has ended, and
    /// overwrites `output`. Returns whether more is to come.
    pub(super) fn convert(&mut self, input: &mut [Vec<f32>], output: &mut [Vec<f32>]) -> bool {
        let (channels, wanted) = (input.len(), self.wanted_frames());
        let held = input[0].len();
        self.taken_frames += held.min(wanted) as u64;
        input.iter_mut().for_each(|plane| plane.resize(held.max(wanted), 0.0));
        let sized = "the planes have the lengths that the filter asks for";
        let from = SequentialSliceOfVecs::new(input, channels, wanted).expect(sized);
        let mut to =
            SequentialSliceOfVecs::new_mut(&mut self.chunk, channels, CHUNK_FRAMES).expect(sized);
        self.sinc.process_into_buffer(&from, &mut to, None).expect(sized);

        let start = self.early_frames.min(CHUNK_FRAMES);
        self.early_frames -= start;
        let owed = self.output_frames(self.taken_frames).saturating_sub(self.given_frames);
        let len = if held < wanted { owed } else { u64::MAX }.min((CHUNK_FRAMES - start) as u64);
        self.given_frames += len;
        for ((input, output), chunk) in input.iter_mut().zip(output).zip(&self.chunk) {
            input.drain(..wanted);
            output.clear();
            output.extend_from_slice(&chunk[start..][..len as usize]);
        }
        held >= wanted || len < owed
    }
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
