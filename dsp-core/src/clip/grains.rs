//! Short pieces of a clip, many at once (Roads, "Microsound", 2001).

use super::{Clip, interpolate};
use crate::block::{self, CHUNK};
use crate::{math, param_table, prelude::*, simd};
use alloc::vec::Vec;

/// More frames of the clip than a chunk can reach back over.
const REACH: i64 = 1 << 15;

/// One piece of a clip. Each field is clamped as it starts to play.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClipGrain {
    /// Where it lies, from 0 (it starts with the clip) to 1 (it ends with it).
    pub position: f32,
    /// How long it sounds, from 0.001 to 60.
    pub length_s: f32,
    /// How fast it is read, within ±16.
    pub speed: f32,
    /// Its height, from 0 to 16.
    pub gain: f32,
    /// From -1 (left) to 1 (right), at equal power. In the centre each side has the full gain.
    pub pan: f32,
    /// How long it takes to fade in, and out. From half its length up, it is a bell.
    pub fade_s: f32,
    /// The exponent that its level has reached at the end, from -50 to 0.
    pub decay_rate: f32,
}

impl ClipGrain {
    /// A bell in the centre, at the clip's own pitch and level.
    pub fn new(position: f32, length_s: f32) -> Self {
        Self {
            position,
            length_s,
            speed: 1.0,
            gain: 1.0,
            pan: 0.0,
            fade_s: length_s,
            decay_rate: 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Flight {
    /// In frames of the clip.
    whole: i64,
    fraction: f64,
    step: f32,
    gains: [f32; 2],
    /// For each frame that is played.
    fade_slope: f32,
    decay: f32,
    age: u32,
    frames: u32,
}

/// Sounds the grains that you start, with the purity of a [`ClipPlayer`](super::ClipPlayer).
#[derive(Clone, Debug)]
pub struct ClipGrains {
    rate: SampleRate,
    clip: Clip,
    /// Those that sound come first, in order of birth.
    flights: Vec<Option<Flight>>,
}

param_table! { impl ClipGrains, self; }

impl ClipGrains {
    /// Has room for `capacity` grains at once, up to 65,536.
    pub fn new(rate: SampleRate, clip: &Clip, capacity: usize) -> Self {
        Self { rate, clip: clip.clone(), flights: alloc::vec![None; capacity.min(1 << 16)] }
    }

    /// Starts a grain on the next frame, unless there is no room.
    pub fn play(&mut self, grain: ClipGrain) {
        let alive = self.alive();
        let Some(free) = self.flights.get_mut(alive) else { return };
        let frames = self.rate.frames(math::clamp(grain.length_s, 0.001, 60.0)) as f32;
        let speed = f64::from(math::clamp_or(grain.speed, -16.0..=16.0, 1.0));
        let step = speed * f64::from(self.clip.sample_rate_hz()) / f64::from(self.rate.get());
        let span = step * f64::from(frames);
        let room = (self.clip.frames() as f64 - span.abs()).max(0.0);
        let gain = core::f32::consts::SQRT_2 * math::clamp(grain.gain, 0.0, 16.0);
        *free = Some(Flight {
            whole: libm::round(
                room * f64::from(math::clamp(grain.position, 0.0, 1.0)) - span.min(0.0),
            ) as i64,
            fraction: 0.0,
            step: step as f32,
            gains: math::pan_gains(grain.pan).map(|side| side * gain),
            fade_slope: 1.0 / math::clamp(grain.fade_s * self.rate.hz(), 1.0, 0.5 * frames),
            decay: math::clamp_or(grain.decay_rate, -50.0..=0.0, 0.0) / frames,
            age: 0,
            frames: frames as u32,
        });
    }

    /// How many are sounding.
    pub fn alive(&self) -> usize {
        self.flights.partition_point(Option::is_some)
    }
}

impl Flight {
    fn add_to(&mut self, channels: [&[f32]; 2], left: &mut [f32], right: &mut [f32]) {
        for (left, right) in block::stereo_chunks(left, right) {
            let (frames, [mut own_left, mut own_right]) =
                (left.len().min((self.frames - self.age) as usize), [[0.0; CHUNK]; 2]);
            // A whole frame and a fraction, which no length of block can round otherwise.
            let (whole, out) =
                (self.whole.max(REACH) - REACH, [&mut own_left[..frames], &mut own_right[..]]);
            let near = channels.map(|side| side.get(whole as usize..).unwrap_or_default());
            let end = interpolate(
                near,
                (self.whole - whole) as f64 + self.fraction,
                &[self.step; CHUNK],
                out,
            );
            (self.whole, self.fraction) = (whole + libm::floor(end) as i64, end - libm::floor(end));
            simd::vectorize(
                #[inline(always)]
                || {
                    for (i, (left, right)) in
                        left[..frames].iter_mut().zip(right).enumerate().take(CHUNK)
                    {
                        let age = self.age as i32 + i as i32;
                        let edge = age.min(self.frames as i32 - age) as f32 * self.fade_slope;
                        let level = math::smoothstep(edge) * math::exp(self.decay * age as f32);
                        *left += level * self.gains[0] * own_left[i];
                        *right += level * self.gains[1] * own_right[i];
                    }
                },
            );
            self.age += frames as u32;
        }
    }
}

impl Processor for ClipGrains {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.flights.fill(None);
    }

    fn is_idle(&self) -> bool {
        self.alive() == 0
    }
}

impl StereoSource for ClipGrains {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let ((left, right), mut kept) = (block::same_length(left, right), 0);
        left.fill(0.0);
        right.fill(0.0);
        for index in 0..self.alive() {
            let Some(mut flight) = self.flights[index].take() else { break };
            flight.add_to(self.clip.channels(), left, right);
            if flight.age < flight.frames {
                (self.flights[kept], kept) = (Some(flight), kept + 1);
            }
        }
        block::sanitize(left);
        block::sanitize(right);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn it_keeps_the_promises() {
        let clip = Clip::new(48_000, sine(RATE, 300.0, 0.5, 1.0), None).unwrap();
        Conformance::stereo_source(move |rate| ClipGrains::new(rate, &clip, 4))
            .start(|grains| grains.play(ClipGrain { speed: -1.5, ..ClipGrain::new(0.0, 0.5) }))
            .event("grain", |grains| grains.play(ClipGrain::new(0.0, 0.1)))
            .stop(|_| ())
            .check();
    }

    #[test]
    fn a_grain_is_its_piece_of_the_clip_under_its_window() {
        let ramp = Clip::new(48_000, (0..1_480).map(|n| n as f32).collect(), None).unwrap();
        let mut grains = ClipGrains::new(RATE, &ramp, 1);
        [0.5, 0.0].into_iter().for_each(|position| grains.play(ClipGrain::new(position, 0.01)));
        let [left, right] = render_stereo(&mut grains, 0.02);
        for (frame, expected) in [(0, 0.0), (120, 310.0), (240, 740.0), (360, 430.0), (480, 0.0)] {
            assert_near(left[frame], expected, 1e-2);
            assert_near(right[frame], expected, 1e-2);
        }
        assert!(grains.is_idle());
    }
}
