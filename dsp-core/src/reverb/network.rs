//! The reverb's signal path. Each vector is sixteen frames of one channel.

use super::change::{self, Change, OUTPUTS, PRE_DELAY};
use super::room::{LINES, Layout, Room, Tap, Tuning};
use crate::delay::wet_path::{self, FLOOR, STEP, Wet};
use crate::delay::{damping, tape::Tape};
use crate::{SampleRate, math};
use core::{array, f32::consts::TAU};
use fearless_simd::{f32x16, prelude::*};

const PAIRS: usize = LINES / 2;
/// How fast each pair of lines turns. Each pass shifts the pitch by this much, up or down.
const TURN_HZ: [f32; PAIRS] = [0.61, -0.37, 0.83, -0.47, 0.29, -0.73, 0.41, -0.53];
/// An offset far below hearing that keeps the lines clear of slow subnormal floats.
const BIAS: f32 = 1e-18;

#[derive(Clone, Debug)]
pub(super) struct Network {
    tape: Tape,
    layout: Layout,
    change: Change,
    /// The last output of each line's damping filter.
    damped: [f32; LINES],
    /// The same for the old tuning, during a fade.
    old_damped: [f32; LINES],
    angles: [u32; PAIRS],
    angle_per_step: [u32; PAIRS],
    radians_per_frame: [f32; PAIRS],
}

/// Angles that are spread around the circle.
fn first_angles() -> [u32; PAIRS] {
    const GOLDEN_ANGLE: u32 = 0x9e37_79b9;
    array::from_fn(|pair| GOLDEN_ANGLE.wrapping_mul(pair as u32 + 1))
}

impl Network {
    pub(super) fn new(rate: SampleRate, room: Room) -> Self {
        let layout = Layout::new(rate);
        Self {
            tape: Tape::new(layout.tape_frames),
            change: Change::new(rate, &layout, room),
            layout,
            damped: [0.0; LINES],
            old_damped: [0.0; LINES],
            angles: first_angles(),
            angle_per_step: TURN_HZ
                .map(|hz| (math::CYCLE * STEP as f32 * hz / rate.hz()) as i32 as u32),
            radians_per_frame: TURN_HZ.map(|hz| TAU * hz / rate.hz()),
        }
    }

    pub(super) fn tune(&mut self, room: Room) {
        self.change.rooms.set(room);
    }

    pub(super) fn reset(&mut self) {
        self.tape.clear();
        self.change.settle(&self.layout);
        (self.damped, self.angles) = ([0.0; LINES], first_angles());
    }

    #[cold]
    fn begin_fade(&mut self) {
        self.change.begin(&self.layout);
        self.old_damped = self.damped;
        if self.change.turns {
            let quarters = if self.change.is_forward { 1 } else { 3 };
            for angle in &mut self.angles {
                *angle = angle.wrapping_add(quarters * math::QUARTER_CYCLE);
            }
        }
    }

    /// Reads the tap of `group` that `pick` picks. During a fade, `share` is that of the new tuning.
    #[inline(always)]
    fn read<S: Simd>(
        &mut self,
        simd: S,
        share: Option<f32x16<S>>,
        group: usize,
        pick: impl Fn(&Tuning) -> Tap,
    ) -> f32x16<S> {
        simd.vectorize(
            #[inline(always)]
            || {
                let tap = pick(&self.change.new);
                let new = self.tape.read(simd, tap.head) * tap.gain;
                let Some(share) = share else { return new };
                let tap = pick(&self.change.old);
                let old = self.tape.read(simd, tap.head) * tap.gain;
                self.change.make_ups[group].observe(simd, old, new);
                wet_path::lerp(old, new, share)
            },
        )
    }

    /// During a fade, gives `channels` what the taps of `group` have just lost by it.
    #[inline(always)]
    fn make_up<S: Simd>(
        &mut self,
        share: Option<f32x16<S>>,
        group: usize,
        channels: &mut [f32x16<S>],
    ) {
        if let Some(share) = share {
            let gains =
                self.change.make_ups[group].gains(share.to_array(), self.change.most_make_up);
            let gains = f32x16::from_slice(share.token(), &gains);
            for x in channels {
                *x *= gains;
            }
        }
    }

    /// Turns each input sample into 256 echoes on each of four channels.
    #[inline(always)]
    fn diffuse<S: Simd>(
        &mut self,
        simd: S,
        share: Option<f32x16<S>>,
        mut input: [f32x16<S>; 2],
    ) -> [f32x16<S>; 4] {
        for (side, x) in input.iter_mut().enumerate() {
            self.tape.write(self.layout.pre_delay[side], *x);
            *x = self.read(simd, share, PRE_DELAY, |tuning| tuning.pre_delay[side]) + BIAS;
        }
        self.make_up(share, PRE_DELAY, &mut input);
        let [left, right] = input;
        let mut channels = [left, right, right, -left];
        for stage in 0..self.layout.diffuser.len() {
            for (i, x) in channels[1..].iter_mut().enumerate() {
                self.tape.write(self.layout.diffuser[stage][i], *x);
                *x = self.read(simd, share, stage, |tuning| tuning.diffuser[stage][i]);
            }
            self.make_up(share, stage, &mut channels[1..]);
            // Shuffled and flipped, or the next stage would undo this one in the bass.
            let [a, b, c, d] = hadamard(channels);
            channels = [c, -a, d, b];
        }
        let mut feed = f32x16::splat(simd, self.change.new.feed);
        if let Some(share) = share {
            feed = wet_path::lerp(f32x16::splat(simd, self.change.old.feed), feed, share);
        }
        let [a, b, c, d] = channels;
        [a * feed, b * feed, c * feed, d * feed]
    }

    /// The ends of the lines, each pair turned by its own angle.
    #[inline(always)]
    fn turned_ends<S: Simd>(&mut self, simd: S, share: Option<f32x16<S>>) -> [f32x16<S>; LINES] {
        let [mut sines, mut cosines] = [[0.0; PAIRS]; 2];
        for (pair, angle) in self.angles.iter_mut().enumerate() {
            *angle = angle.wrapping_add(self.angle_per_step[pair]);
            sines[pair] = math::sin_phase(*angle);
            cosines[pair] = math::sin_phase(angle.wrapping_add(math::QUARTER_CYCLE));
        }
        let frames = f32x16::from_fn(simd, |frame| frame as f32 - 0.5 * STEP as f32);
        let mut ends = line_ends(simd, &self.tape, &self.change.new, &mut self.damped);
        if let Some(share) = share {
            let old_ends = line_ends(simd, &self.tape, &self.change.old, &mut self.old_damped);
            if self.change.turns {
                // The angles have jumped by a quarter, which the old ends must undo.
                let [old, new] = change::equal_power(share.to_array());
                let (old, new) = (f32x16::from_slice(simd, &old), f32x16::from_slice(simd, &new));
                let old = if self.change.is_forward { old } else { -old };
                for pair in 0..PAIRS {
                    ends[pair] = ends[pair] * new + old_ends[pair + PAIRS] * old;
                    ends[pair + PAIRS] = ends[pair + PAIRS] * new - old_ends[pair] * old;
                }
            } else {
                for (end, old) in ends.iter_mut().zip(&old_ends) {
                    *end = wet_path::lerp(*old, *end, share);
                }
            }
        }
        for pair in 0..PAIRS {
            let further = frames * self.radians_per_frame[pair];
            let (a, b) = (ends[pair], ends[pair + PAIRS]);
            [ends[pair], ends[pair + PAIRS]] = turn([a, b], [cosines[pair], sines[pair]], further);
        }
        ends
    }

    #[inline(always)]
    fn run<S: Simd>(
        &mut self,
        simd: S,
        share: Option<f32x16<S>>,
        input: [f32x16<S>; 2],
    ) -> [f32x16<S>; 2] {
        let diffused = self.diffuse(simd, share, input);
        let ends = self.turned_ends(simd, share);
        let mut sums = [f32x16::splat(simd, 0.0); 2];
        for (half, sum) in sums.iter_mut().enumerate() {
            // With the turn before it, this makes every line feed every other.
            let x = &ends[half * PAIRS..][..PAIRS];
            let (low, high) =
                (hadamard([x[0], x[1], x[2], x[3]]), hadamard([x[4], x[5], x[6], x[7]]));
            for i in 0..4 {
                let (first, second) = (half * PAIRS + i, half * PAIRS + 4 + i);
                let (to_first, to_second) = (diffused[i], diffused[(i + 1 + half) % 4]);
                self.tape.write(self.layout.lines[first], low[i] + high[i] + to_first);
                self.tape.write(self.layout.lines[second], low[i] - high[i] - to_second);
                *sum += self.read(simd, share, OUTPUTS, |tuning| tuning.outputs[first])
                    + self.read(simd, share, OUTPUTS, |tuning| tuning.outputs[second]);
            }
        }
        self.tape.advance();
        self.make_up(share, OUTPUTS, &mut sums);
        let [mid, side] = sums;
        [mid + side, mid - side]
    }
}

/// What comes out of the lines, after their loss and damping.
#[inline(always)]
fn line_ends<S: Simd>(
    simd: S,
    tape: &Tape,
    tuning: &Tuning,
    last: &mut [f32; LINES],
) -> [f32x16<S>; LINES] {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut ends = [f32x16::splat(simd, 0.0); LINES];
            for (end, &head) in ends.iter_mut().zip(&tuning.line_ends) {
                *end = tape.read(simd, head);
            }
            damping::apply(simd, &tuning.filters, &mut ends, last);
            ends
        },
    )
}

/// Rotates two channels by an angle, and on each frame by a little `further`: so few radians that
/// the tangent will do.
#[inline(always)]
fn turn<S: Simd>(
    [a, b]: [f32x16<S>; 2],
    [cos, sin]: [f32; 2],
    further: f32x16<S>,
) -> [f32x16<S>; 2] {
    a.token().vectorize(
        #[inline(always)]
        || {
            let (cos, sin) = (further * -sin + cos, further * cos + sin);
            [a * cos - b * sin, a * sin + b * cos]
        },
    )
}

/// Mixes four channels evenly. It multiplies the power by 4.
#[inline(always)]
fn hadamard<S: Simd>([a, b, c, d]: [f32x16<S>; 4]) -> [f32x16<S>; 4] {
    a.token().vectorize(
        #[inline(always)]
        || {
            let [a, b, c, d] = [a + b, a - b, c + d, c - d];
            [a + c, b + d, a - c, b - d]
        },
    )
}

impl Wet for Network {
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, input: [f32x16<S>; 2]) -> ([f32x16<S>; 2], bool) {
        if self.change.rooms.starts() {
            self.begin_fade();
        }
        self.change.is_empty = false;
        let is_fading = !self.change.blends() && self.change.rooms.share.is_gliding();
        // Twice, so that the usual path is compiled without the fade.
        let out = if is_fading {
            let share = wet_path::glide(simd, &mut self.change.rooms.share);
            self.run(simd, Some(share), input)
        } else {
            self.run(simd, None, input)
        };
        (out, wet_path::exceeds(out, FLOOR))
    }

    fn memory_frames(&self) -> usize {
        self.layout.longest_frames
    }

    #[inline(always)]
    fn settle(&mut self) {
        self.change.settle(&self.layout);
    }
}
