//! A pool of grains, mixed in SIMD lanes.

use crate::grain::{Grain, LANES, Phasor, ROWS, Rows};
use alloc::vec::Vec;
use dsp_core::block::{self, CHUNK};
use dsp_core::oscillator::{Oscillator, Waveform};
use dsp_core::{dispatch, math, param_table, prelude::*, simd};
use fearless_simd::{f32x16, prelude::*};

const STEAL_FADE_S: f32 = 0.005;

/// Sounds up to a fixed number of [`Grain`]s at once.
///
/// Sines cost about one complex multiply a sample; the other waveforms are dsp-core's clean
/// oscillators. When it is full, the grain nearest its end fades in 5 ms to make room. A new grain
/// is dropped only if a quarter of the pool, and 16 more, are fading so already.
///
/// ```
/// use dsp_core::{oscillator::Waveform, prelude::*};
/// use dsp_particles::{Grain, GrainBank};
///
/// let mut bank = GrainBank::new(SampleRate::new(48_000)?, Waveform::Sine, 256);
/// bank.play(Grain::new(880.0, 0.5).with_pan(-0.5));
/// bank.render(&mut [0.0; 64], &mut [0.0; 64]);
/// assert_eq!(bank.alive(), 1);
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[derive(Debug)]
pub struct GrainBank {
    rate: SampleRate,
    waveform: Waveform,
    capacity: usize,
    phasors: Vec<Phasor>,
    /// One for each phasor, unless they are sines.
    oscillators: Vec<Oscillator>,
    /// Chunks lie on a fixed grid and are rendered whole, so block lengths change no bit.
    chunk: [[f32; CHUNK]; 2],
    given_out: usize,
}

/// The capacity, and room for stolen grains to fade in.
fn slots(capacity: usize) -> usize {
    capacity + capacity / 4 + 16
}

impl GrainBank {
    /// The most grains that a bank holds.
    pub const MAX_CAPACITY: usize = 65_536;

    /// A silent bank for `capacity` grains, clamped to 1..=[`MAX_CAPACITY`](Self::MAX_CAPACITY).
    pub fn new(rate: SampleRate, waveform: Waveform, capacity: usize) -> Self {
        let capacity = capacity.clamp(1, Self::MAX_CAPACITY);
        let oscillators = if waveform == Waveform::Sine { 0 } else { slots(capacity) };
        Self {
            rate,
            waveform,
            capacity,
            phasors: Vec::with_capacity(slots(capacity)),
            oscillators: Vec::with_capacity(oscillators),
            chunk: [[0.0; CHUNK]; 2],
            given_out: CHUNK,
        }
    }

    /// How many grains are sounding.
    pub fn alive(&self) -> usize {
        self.phasors.len()
    }

    /// Starts `grain` on the next frame. Its fields are clamped to their ranges.
    pub fn play(&mut self, grain: Grain) {
        self.refill();
        let is_audible = grain.hz > 0.0
            && grain.hz < self.rate.nyquist_hz()
            && grain.velocity > 0.0
            && grain.lifetime_s > 0.0;
        if !is_audible || !self.make_room() {
            return;
        }
        let (rate, offset, is_sine) = (self.rate, self.given_out, self.waveform == Waveform::Sine);
        self.phasors.push(simd::vectorize(
            #[inline(always)]
            || Phasor::new(rate, &grain, offset, is_sine),
        ));
        if !is_sine {
            // Runs past the oscillator's latency, to reach phase 0 on the grain's first frame.
            let oscillator = Oscillator::new(rate, self.waveform, grain.hz);
            let lead = CHUNK + offset - oscillator.latency_frames();
            let mut oscillator = oscillator.with_phase(-(lead as f32) * grain.hz / rate.hz() % 1.0);
            oscillator.render(&mut [0.0; CHUNK]);
            self.oscillators.push(oscillator);
        }
        self.mix_from(self.phasors.len() - 1);
    }

    /// Fades out every grain over `fade_s`, clamped to 0.005..=60, from at most 64 frames on.
    pub fn release_all(&mut self, fade_s: f32) {
        let frames = self.rate.frames(math::clamp(fade_s, STEAL_FADE_S, Grain::MAX_LIFETIME_S));
        self.phasors.iter_mut().for_each(|phasor| phasor.release(frames as i32));
    }

    fn make_room(&mut self) -> bool {
        if self.phasors.len() == slots(self.capacity) {
            return false;
        }
        if self.phasors.len() >= self.capacity {
            let fade = self.rate.frames(STEAL_FADE_S) as i32;
            let lasts = |phasor: &Phasor| phasor.remaining_frames() > fade;
            if self.phasors.iter().filter(|phasor| lasts(phasor)).count() >= self.capacity {
                let lasting = self.phasors.iter_mut().filter(|phasor| lasts(phasor));
                let victim = lasting.min_by_key(|phasor| phasor.remaining_frames());
                victim.into_iter().for_each(|phasor| phasor.release(fade));
            }
        }
        true
    }

    /// Renders the next chunk, if the last is used up.
    fn refill(&mut self) {
        if self.given_out == CHUNK {
            (self.chunk, self.given_out) = ([[0.0; CHUNK]; 2], 0);
            self.mix_from(0);
        }
    }

    /// Adds the grains from index `first` on to the chunk, and drops those that end in it.
    fn mix_from(&mut self, first: usize) {
        let Self { phasors, oscillators, chunk, .. } = self;
        dispatch!(simd => {
            let mut sums = [load(simd, &chunk[0]), load(simd, &chunk[1])];
            let mut index = first;
            if oscillators.is_empty() {
                while let Some(phasor) = phasors.get_mut(index) {
                    let rows = phasor.advance(simd);
                    phasor.pan(rows, &mut sums);
                    if phasor.remaining_frames() > 0 {
                        index += 1;
                    } else {
                        phasors.swap_remove(index);
                    }
                }
            }
            let mut wave = [0.0; CHUNK];
            while let Some((phasor, oscillator)) = phasors.get_mut(index).zip(oscillators.get_mut(index)) {
                oscillator.render(&mut wave);
                let mut rows = phasor.advance(simd);
                for (row, wave) in rows.iter_mut().zip(load(simd, &wave)) {
                    *row *= wave;
                }
                phasor.pan(rows, &mut sums);
                if phasor.remaining_frames() > 0 {
                    index += 1;
                } else {
                    phasors.swap_remove(index);
                    oscillators.swap_remove(index);
                }
            }
            for (channel, rows) in chunk.iter_mut().zip(sums) {
                for (lanes, row) in channel.as_chunks_mut::<LANES>().0.iter_mut().zip(rows) {
                    row.store_array(lanes);
                }
            }
        });
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, chunk: &[f32; CHUNK]) -> Rows<S> {
    let mut rows = [f32x16::splat(simd, 0.0); ROWS];
    for (row, lanes) in rows.iter_mut().zip(chunk.as_chunks::<LANES>().0) {
        *row = f32x16::load_array_ref(simd, lanes);
    }
    rows
}

// A derived clone would lose the spare capacity, and so allocate while it plays.
impl Clone for GrainBank {
    fn clone(&self) -> Self {
        let mut bank = Self::new(self.rate, self.waveform, self.capacity);
        bank.phasors.extend_from_slice(&self.phasors);
        bank.oscillators.extend_from_slice(&self.oscillators);
        Self { chunk: self.chunk, given_out: self.given_out, ..bank }
    }
}

param_table! { impl GrainBank, self; }

impl Processor for GrainBank {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.phasors.clear();
        self.oscillators.clear();
        self.given_out = CHUNK;
    }

    fn is_idle(&self) -> bool {
        let mut pending = self.chunk.iter().flat_map(|channel| &channel[self.given_out..]);
        self.phasors.is_empty() && pending.all(|&x| x == 0.0)
    }
}

impl StereoSource for GrainBank {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        let mut done = 0;
        while done < left.len() {
            self.refill();
            let frames = (CHUNK - self.given_out).min(left.len() - done);
            left[done..][..frames].copy_from_slice(&self.chunk[0][self.given_out..][..frames]);
            right[done..][..frames].copy_from_slice(&self.chunk[1][self.given_out..][..frames]);
            self.given_out += frames;
            done += frames;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::f64::consts::TAU;
    use dsp_core::testing::{self, Conformance, RATE, Spectrum};

    const WAVEFORMS: [Waveform; 4] =
        [Waveform::Sine, Waveform::Triangle, Waveform::Saw, Waveform::Pulse];

    #[test]
    fn it_keeps_the_five_promises() {
        for waveform in [Waveform::Sine, Waveform::Saw] {
            let grain = Grain::new(220.0, 0.3);
            Conformance::stereo_source(move |rate| GrainBank::new(rate, waveform, 2))
                .start(move |bank| bank.play(grain.with_pan(0.3)))
                .event("steal", move |bank| (0..3).for_each(|_| bank.play(grain)))
                .stop(|bank| bank.release_all(0.01))
                .seconds(0.25)
                .check();
        }
    }

    #[test]
    fn a_sine_grain_is_its_formula_from_its_own_frame_on() {
        for (hz, offset) in [(55.0, 0), (3000.0, 37), (15_001.0, 63)] {
            let mut bank = GrainBank::new(RATE, Waveform::Sine, 1);
            bank.render(&mut [0.0; 64][..offset], &mut [0.0; 64]);
            bank.play(Grain::new(hz, 1.0).with_velocity(0.8).with_decay_rate(-2.0).with_pan(-1.0));
            let [left, right] = testing::render_stereo(&mut bank, 1.1);
            for (frame, &x) in left.iter().enumerate().take(46_000).skip(240) {
                let t = frame as f64 / 48_000.0;
                let expected = 0.8 * (-2.0 * t).exp() * (TAU * f64::from(hz) * t).sin();
                testing::assert_near(x, expected, 2e-4);
            }
            assert_eq!([left[0], block::peak(&left[48_000..]), block::peak(&right)], [0.0; 3]);
        }
    }

    #[test]
    fn no_waveform_aliases_audibly() {
        for waveform in WAVEFORMS {
            let mut bank = GrainBank::new(RATE, waveform, 1);
            bank.play(Grain::new(2093.0, 2.0).with_decay_rate(0.0));
            let [left, _] = testing::render_stereo(&mut bank, 1.0);
            let alias_db = Spectrum::new(RATE, &left).worst_alias_db(&[2093.0], 20_000.0);
            assert!(alias_db < -100.0, "{waveform:?}: {alias_db}");
        }
    }

    #[test]
    fn stolen_grains_fade() {
        // So low that each grain is nearly a constant, and a cut would show.
        let mut bank = GrainBank::new(RATE, Waveform::Pulse, 4);
        let mut left = Vec::new();
        for _ in 0..40 {
            bank.play(Grain::new(0.1, 5.0).with_velocity(1.0).with_pan(-1.0));
            left.extend(&testing::render_stereo(&mut bank, 0.011)[0]);
        }
        assert_eq!(bank.alive(), 4);
        assert!(block::peak(&left) > 3.9 && testing::max_step(&left) < 0.01);
    }

    #[test]
    fn garbage_and_floods_leave_it_finite_and_never_allocate() {
        let values = [f32::NAN, f32::INFINITY, -1e30, -50.0, 0.0, 1e-30, 0.001, 1.0, 1e3, 1e30];
        let mut rng = Seed(1).rng();
        for waveform in WAVEFORMS {
            let mut bank = GrainBank::new(SampleRate::MIN, waveform, 8).clone();
            let (mut left, mut right) = ([0.0; 7], [0.0; 7]);
            testing::assert_no_alloc(|| {
                for _ in 0..5000 {
                    let [hz, lifetime_s, velocity, decay_rate, pan] =
                        [(); 5].map(|()| *rng.pick(&values).unwrap());
                    bank.play(Grain { hz, lifetime_s, velocity, decay_rate, pan });
                    bank.render(&mut left, &mut right);
                    assert!(block::peak(&left) < 40.0 && block::peak(&right) < 40.0);
                }
            });
        }
    }
}
