//! Turns the reverb's settings into the places and gains of its taps.

use crate::delay::{damping::Damping, tape::Tape, wet_path::STEP};
use crate::{SampleRate, math};
use core::{array, f32::consts};

pub(super) const LINES: usize = 16;
pub(super) const MAX_PRE_DELAY_S: f32 = 0.25;

/// The delays of the diffuser's stages at the largest size. A fourth channel passes straight on.
const DIFFUSER_MS: [[f32; 3]; 4] =
    [[1.37, 2.93, 4.19], [2.41, 5.33, 8.87], [4.73, 9.71, 14.93], [7.13, 15.67, 24.11]];

/// Each line's length and where along it the output is tapped, at the largest size.
///
/// The lengths are spread unevenly over 60 to 180 ms. The taps lie where sound in a line of
/// random length would be found at a random moment, which makes the energy flow out at a level
/// rate from the start: there is no gap before the first pass, and no bump at the second.
const LINES_MS: [(f32, f32); LINES] = [
    (61.3, 0.0),
    (131.9, 69.4),
    (101.7, 39.1),
    (163.1, 107.3),
    (86.9, 23.7),
    (147.7, 85.9),
    (117.1, 54.7),
    (178.9, 142.1),
    (139.3, 77.3),
    (70.7, 8.9),
    (171.7, 121.7),
    (108.1, 46.3),
    (154.3, 96.1),
    (93.1, 31.9),
    (123.7, 61.1),
    (77.9, 15.7),
];
/// The smallest size, as a share of the largest.
const SMALLEST: f32 = 0.4;
/// Where full damping doubles the loss.
const DARKEST_HZ: f32 = 2500.0;
/// 60 dB, as the natural logarithm of an amplitude.
const DECAY_NEPERS: f32 = 3.0 * consts::LN_10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Room {
    pub(super) decay_s: f32,
    pub(super) damping: f32,
    pub(super) size: f32,
    pub(super) pre_delay_s: f32,
}

/// Where each delay is written on the tape.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) pre_delay: [usize; 2],
    pub(super) diffuser: [[usize; 3]; 4],
    pub(super) lines: [usize; LINES],
    pub(super) tape_frames: usize,
    /// The longest way from the input to the end of a line.
    pub(super) longest_frames: usize,
}

impl Layout {
    pub(super) fn new(rate: SampleRate) -> Self {
        let room = |ms: f32| Tape::room_for(rate.frames(ms / 1000.0) as usize);
        let mut tape_frames = 0;
        let mut place = |ms: f32| {
            tape_frames += room(ms);
            tape_frames - room(ms)
        };
        let pre_delay_ms = 1000.0 * MAX_PRE_DELAY_S;
        let diffuser_ms: f32 = DIFFUSER_MS.iter().map(|[.., longest]| longest).sum();
        let line_ms = LINES_MS.iter().map(|line| line.0).fold(0.0, f32::max);
        Self {
            pre_delay: [pre_delay_ms; 2].map(&mut place),
            diffuser: DIFFUSER_MS.map(|stage| stage.map(&mut place)),
            lines: LINES_MS.map(|(length_ms, _)| place(length_ms)),
            tape_frames,
            longest_frames: room(pre_delay_ms + diffuser_ms + line_ms),
        }
    }
}

/// A read head.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tap {
    pub(super) head: usize,
    pub(super) gain: f32,
}

/// All that the settings decide.
#[derive(Clone, Debug)]
pub(super) struct Tuning {
    pub(super) pre_delay: [Tap; 2],
    pub(super) diffuser: [[Tap; 3]; 4],
    /// The gain from the diffuser into the lines.
    pub(super) feed: f32,
    pub(super) line_ends: [usize; LINES],
    /// Each line's loss and damping.
    pub(super) filters: [Damping; LINES],
    pub(super) outputs: [Tap; LINES],
}

impl Tuning {
    pub(super) fn new(rate: SampleRate, layout: &Layout, room: Room) -> Self {
        // A decay too short for sound to cross the room would be a few bare echoes.
        let scale = math::lerp(SMALLEST, 1.0, room.size).min(SMALLEST.max(2.0 * room.decay_s));
        let frames = |ms: f32| rate.frames(scale * ms / 1000.0) as usize;
        let loss = |ms: f32| DECAY_NEPERS * frames(ms) as f32 / (room.decay_s * rate.hz());
        let tap =
            |start: usize, ms: f32| Tap { head: start + frames(ms), gain: math::exp(-loss(ms)) };

        let diffuser: [[Tap; 3]; 4] = array::from_fn(|stage| {
            array::from_fn(|i| tap(layout.diffuser[stage][i], DIFFUSER_MS[stage][i]))
        });
        let outputs = array::from_fn(|i| tap(layout.lines[i], LINES_MS[i].1));
        let ends: [Tap; LINES] = array::from_fn(|i| tap(layout.lines[i], LINES_MS[i].0));
        let filters = array::from_fn(|i| {
            let darkest_frames = rate.hz() / (consts::TAU * DARKEST_HZ);
            // Doubling the loss takes e^(2 loss) - 1. This is the start of that series, cut short
            // where a one-pole could only follow it by dulling the middle too.
            let loss = loss(LINES_MS[i].0);
            let excess = 2.0 * loss * (1.0 + loss.min(0.5));
            let time_frames = room.damping * darkest_frames * libm::sqrtf(excess);
            // The matrix's three stages of sums and differences multiply the power by 8.
            Damping::new(time_frames, ends[i].gain / libm::sqrtf(8.0))
        });

        // Powers add, as the paths are unrelated. Each pass keeps the lines' mean power gain.
        let diffused: f32 = diffuser.iter().map(|stage| 1.0 + power(stage)).product();
        let wet_power = diffused * power(&outputs) / (1.0 - power(&ends) / LINES as f32);
        let gain = 1.0 / libm::sqrtf(wet_power);
        let pre_delay_frames = (rate.frames(room.pre_delay_s) as usize).saturating_sub(STEP);
        let pre_delay = layout.pre_delay.map(|start| Tap { head: start + pre_delay_frames, gain });
        let line_ends = ends.map(|end| end.head);
        Self { pre_delay, diffuser, feed: 1.0, line_ends, filters, outputs }
    }

    fn taps(&self) -> impl Iterator<Item = &Tap> {
        self.pre_delay.iter().chain(self.diffuser.as_flattened()).chain(&self.outputs)
    }

    /// Whether no tap moves on the way to `other`, and no gain by more than a twentieth.
    pub(super) fn is_near(&self, other: &Self) -> bool {
        let is_near = |a: f32, b: f32| (a / b - 1.0).abs() < 0.05;
        self.line_ends == other.line_ends
            && is_near(self.feed, other.feed)
            && self
                .taps()
                .zip(other.taps())
                .all(|(a, b)| a.head == b.head && is_near(a.gain, b.gain))
            && self.filters.iter().zip(&other.filters).all(|(a, b)| a.is_near(b))
    }

    /// Takes the gains that lie `share` of the way between two tunings that are near.
    #[inline(always)]
    pub(super) fn blend(&mut self, from: &Self, to: &Self, share: f32) {
        let blend = |taps: &mut [Tap], from: &[Tap], to: &[Tap]| {
            for (tap, (from, to)) in taps.iter_mut().zip(from.iter().zip(to)) {
                tap.gain = math::lerp(from.gain, to.gain, share);
            }
        };
        blend(&mut self.pre_delay, &from.pre_delay, &to.pre_delay);
        blend(
            self.diffuser.as_flattened_mut(),
            from.diffuser.as_flattened(),
            to.diffuser.as_flattened(),
        );
        blend(&mut self.outputs, &from.outputs, &to.outputs);
        self.feed = math::lerp(from.feed, to.feed, share);
        for (filter, (from, to)) in
            self.filters.iter_mut().zip(from.filters.iter().zip(&to.filters))
        {
            *filter = from.blend(to, share);
        }
    }

    /// The same response, with its gain shared out so that the sound which `old` left in the
    /// diffuser and the lines comes out as loud as it would have.
    pub(super) fn after(mut self, old: &Self) -> Self {
        let output_gain = libm::sqrtf(power(&old.outputs) / power(&self.outputs));
        let input_gain = old.pre_delay[0].gain;
        self.feed = self.pre_delay[0].gain / (input_gain * output_gain);
        self.pre_delay.iter_mut().for_each(|tap| tap.gain = input_gain);
        self.outputs.iter_mut().for_each(|tap| tap.gain *= output_gain);
        self
    }
}

fn power(taps: &[Tap]) -> f32 {
    taps.iter().map(|tap| tap.gain * tap.gain).sum()
}
