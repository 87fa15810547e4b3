//! The second-order section under every linear filter here.
//!
//! It is the trapezoidal state-variable filter (Zavalishin, *The Art of VA Filter Design*; Simper,
//! 2013). Any mix of its three outputs is a biquad, but unlike a direct form it is exact at low
//! cutoffs and stable under modulation.

use super::{MAX_CUTOFF, state_space::StateSpace};
use crate::block::{self, CHUNK};
use crate::{SampleRate, Smoother, math, simd};
use core::f64::consts::PI;
use num_complex::Complex;

const MIN_CUTOFF_HZ: f32 = 0.1;

/// A response, apart from where it lies in frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shape {
    /// Moves the poles from the cutoff, as shelves need.
    pub detune: f32,
    /// 1 / Q.
    pub damping: f32,
    /// How much of the high-pass, band-pass and low-pass outputs to mix.
    pub mix: [f32; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Coefficients {
    /// tan(π × cutoff / rate).
    tangent: f32,
    shape: Shape,
}

impl Coefficients {
    /// The integrators' gain, the damping and the mix.
    #[inline(always)]
    pub(super) fn to_array(self) -> [f32; 5] {
        let Shape { detune, damping, mix: [high, band, low] } = self.shape;
        [self.tangent * detune, damping, high, band, low]
    }

    #[inline(always)]
    fn towards(self, other: Self, t: f32) -> Self {
        let (a, b, lerp) = (self.shape, other.shape, |a, b| math::lerp(a, b, t));
        let mix = [lerp(a.mix[0], b.mix[0]), lerp(a.mix[1], b.mix[1]), lerp(a.mix[2], b.mix[2])];
        let shape =
            Shape { detune: lerp(a.detune, b.detune), damping: lerp(a.damping, b.damping), mix };
        Self { tangent: lerp(self.tangent, other.tangent), shape }
    }
}

/// Ends a tail. The band state alone also dies away under DC, but must be left to go lower, since
/// it is what drains the other.
#[cold]
pub(super) fn flush([band, low]: [f32; 2]) -> [f32; 2] {
    if low.abs() < math::TINY {
        [0.0; 2]
    } else {
        [if band.abs() < 1e-25 { 0.0 } else { band }, low]
    }
}

/// A filter that glides between settings, and runs as a [`StateSpace`] while they rest.
#[derive(Clone, Debug)]
pub(super) struct Section {
    rate: SampleRate,
    cutoff_hz: f32,
    target: Coefficients,
    origin: Coefficients,
    /// From 1 at the origin to 0 at the target.
    glide: Smoother,
    state: [f32; 2],
    at_rest: Option<StateSpace>,
}

impl Section {
    pub(super) fn new(rate: SampleRate, cutoff_hz: f32, shape: Shape) -> Self {
        let target = Coefficients { tangent: 0.0, shape };
        let glide = Smoother::new(rate, 0.0, 0.0..=1.0);
        let mut section = Self {
            rate,
            cutoff_hz: MIN_CUTOFF_HZ,
            target,
            origin: target,
            glide,
            state: [0.0; 2],
            at_rest: None,
        };
        section.target.tangent = section.tune(cutoff_hz);
        section
    }

    pub(super) fn rate(&self) -> SampleRate {
        self.rate
    }

    pub(super) fn cutoff_hz(&self) -> f32 {
        self.cutoff_hz
    }

    /// Clamps and notes a cutoff.
    fn clamp(&mut self, hz: f32) -> f32 {
        self.cutoff_hz =
            math::clamp_or(hz, MIN_CUTOFF_HZ..=MAX_CUTOFF * self.rate.hz(), self.cutoff_hz);
        self.cutoff_hz
    }

    /// Clamps and notes a cutoff, and returns its tangent.
    fn tune(&mut self, hz: f32) -> f32 {
        let hz = self.clamp(hz);
        self.tangent(hz) as f32
    }

    fn tangent(&self, hz: f32) -> f64 {
        libm::tan(PI * f64::from(hz) / f64::from(self.rate.get()))
    }

    pub(super) fn set_cutoff_hz(&mut self, hz: f32) {
        if hz != self.cutoff_hz {
            let tangent = self.tune(hz);
            self.glide_to(Coefficients { tangent, ..self.target });
        }
    }

    pub(super) fn set_shape(&mut self, shape: Shape) {
        self.glide_to(Coefficients { shape, ..self.target });
    }

    fn glide_to(&mut self, target: Coefficients) {
        if target != self.target {
            self.wake();
            self.origin = self.target.towards(self.origin, self.glide.value());
            self.target = target;
            self.glide.jump(1.0);
            self.glide.set(0.0);
        }
    }

    /// Leaves the state-space form, bringing the state up to the present sample.
    fn wake(&mut self) {
        if let Some(at_rest) = self.at_rest.take() {
            let pending = &mut [0.0; CHUNK][..at_rest.pending().len()];
            pending.copy_from_slice(at_rest.pending());
            self.process_moving(pending, None);
        }
    }

    pub(super) fn reset(&mut self) {
        self.glide.reset();
        self.state = [0.0; 2];
        self.at_rest.iter_mut().for_each(StateSpace::clear);
    }

    pub(super) fn is_idle(&self) -> bool {
        self.state == [0.0; 2]
            && self.at_rest.iter().flat_map(StateSpace::pending).all(|&x| x == 0.0)
    }

    /// The complex gain at `hz`, once any glide is over.
    pub(super) fn response(&self, hz: f32) -> Complex<f32> {
        let [g, k, high, band, low] = self.target.to_array().map(f64::from);
        let s = Complex::new(0.0, self.tangent(hz) / g);
        let gain = (s * s * high + s * band + low) / (s * s + s * k + 1.0);
        Complex::new(gain.re as f32, gain.im as f32)
    }

    pub(super) fn process(&mut self, block: &mut [f32]) {
        let (gliding, rest) = block.split_at_mut(self.glide.remaining_frames().min(block.len()));
        gliding.chunks_mut(CHUNK).for_each(|chunk| self.process_moving(chunk, None));
        if !rest.is_empty() {
            self.at_rest
                .get_or_insert_with(|| StateSpace::new(&self.target))
                .process(&mut self.state, rest);
        }
    }

    pub(super) fn process_modulated(&mut self, block: &mut [f32], cutoff_hz: &[f32]) {
        let (head, cutoff_hz, rest) = block::split_at_control(block, cutoff_hz);
        if let Some(&last) = cutoff_hz.last() {
            self.wake();
            for (chunk, hz) in head.chunks_mut(CHUNK).zip(cutoff_hz.chunks(CHUNK)) {
                self.process_moving(chunk, Some(hz));
            }
            // The tangent that the last sample had, which is far cheaper than the exact one.
            let (sin, cos) = math::tan_pi_ratio(self.clamp(last) / self.rate.hz());
            (self.target.tangent, self.origin.tangent) = (sin / cos, sin / cos);
        }
        self.process(rest);
    }

    /// At most a chunk, with new coefficients for each sample.
    fn process_moving(&mut self, chunk: &mut [f32], cutoff_hz: Option<&[f32]>) {
        let Self { target, origin, .. } = *self;
        let per_hz = 1.0 / self.rate.hz();
        simd::vectorize(
            #[inline(always)]
            || {
                let [mut glide, mut sin, mut cos] = [[0.0; CHUNK]; 3];
                let reshaping = self.glide.is_gliding() && origin.shape != target.shape;
                self.glide.fill(&mut glide[..chunk.len()]);
                let tangents = sin.iter_mut().zip(&mut cos);
                if let Some(cutoff_hz) = cutoff_hz {
                    for ((sin, cos), &hz) in tangents.zip(cutoff_hz) {
                        let cutoff = math::clamp(hz * per_hz, MIN_CUTOFF_HZ * per_hz, MAX_CUTOFF);
                        (*sin, *cos) = math::tan_pi_ratio(cutoff);
                    }
                } else {
                    for ((sin, cos), &t) in tangents.zip(&glide) {
                        (*sin, *cos) = (target.towards(origin, t).tangent, 1.0);
                    }
                }
                if reshaping {
                    run(
                        &mut self.state,
                        chunk,
                        sin,
                        cos,
                        #[inline(always)]
                        |i| target.towards(origin, glide[i]).shape,
                    );
                } else {
                    run(&mut self.state, chunk, sin, cos, |_| target.shape);
                }
            },
        );
    }
}

/// Filters at the cutoffs whose tangents are `sin / cos`. Only the recursion is scalar; the passes
/// before and after it vectorise.
#[inline(always)]
fn run(
    state: &mut [f32; 2],
    chunk: &mut [f32],
    sin: [f32; CHUNK],
    cos: [f32; CHUNK],
    shape: impl Fn(usize) -> Shape,
) {
    let frames = chunk.len().min(CHUNK);
    let [mut leak, mut cross, mut feed] = [[0.0; CHUNK]; 3];
    for i in 0..frames {
        let Shape { detune, damping, .. } = shape(i);
        let (sin, cos) = (sin[i] * detune, cos[i]);
        let loss = sin + damping * cos;
        let scale = 2.0 * sin / (cos * cos + sin * loss);
        (leak[i], cross[i], feed[i]) = (scale * loss, scale * cos, scale * sin);
    }
    block::sanitize(chunk);

    let [mut bands, mut lows] = [[0.0; CHUNK + 1]; 2];
    let [mut band, mut low] = *state;
    (bands[0], lows[0]) = (band, low);
    for i in 0..frames {
        let error = chunk[i] - low;
        let next =
            [(band - leak[i] * band) + cross[i] * error, (low + cross[i] * band) + feed[i] * error];
        [band, low] = if next[0].abs() < math::TINY { flush(next) } else { next };
        (bands[i + 1], lows[i + 1]) = (band, low);
    }
    *state = [band, low];

    for i in 0..frames {
        let Shape { damping, mix, .. } = shape(i);
        let (band, low) = (0.5 * (bands[i] + bands[i + 1]), 0.5 * (lows[i] + lows[i + 1]));
        chunk[i] = mix[0] * (chunk[i] - damping * band - low) + mix[1] * band + mix[2] * low;
    }
}

/// Makes an effect of a filter whose whole state is a field `section`.
macro_rules! section_effect {
    ($filter:ty) => {
        impl $filter {
            /// Glides over 10 ms to a cutoff, clamped from 0.1 Hz to 0.49 of the rate.
            pub fn set_cutoff_hz(&mut self, cutoff_hz: f32) {
                self.section.set_cutoff_hz(cutoff_hz);
            }

            /// Processes with a cutoff for each sample. The last one stays in force.
            pub fn process_modulated(&mut self, block: &mut [f32], cutoff_hz: &[f32]) {
                self.section.process_modulated(block, cutoff_hz);
            }

            /// The complex gain at `hz`: its `norm` is the magnitude, and its `arg` the phase.
            pub fn response(&self, hz: f32) -> num_complex::Complex<f32> {
                self.section.response(hz)
            }

            /// The gain at `hz`, in decibels.
            pub fn response_db(&self, hz: f32) -> f32 {
                $crate::units::gain_to_db(self.response(hz).norm())
            }
        }

        impl $crate::Processor for $filter {
            fn sample_rate(&self) -> $crate::SampleRate {
                self.section.rate()
            }

            fn reset(&mut self) {
                self.section.reset();
            }

            fn is_idle(&self) -> bool {
                self.section.is_idle()
            }
        }

        impl $crate::Effect for $filter {
            fn process(&mut self, block: &mut [f32]) {
                self.section.process(block);
            }
        }
    };
}
pub(super) use section_effect;
