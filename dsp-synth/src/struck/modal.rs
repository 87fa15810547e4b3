//! Modal synthesis: a struck object as a sum of decaying sines (Adrien, 1991). The ratios are the
//! textbook ones of Fletcher and Rossing, *The Physics of Musical Instruments*.
//!
//! A mode is a phasor, turned and shrunk by one complex multiply a frame. A strike sets its
//! length and keeps its angle. A second phasor that dies within a millisecond cancels the jump,
//! and is the mallet's contact.

use super::{DAMPED_S, FLOOR, LOWEST_HZ};
use crate::{DECAY_SPAN, instrument::Voice};
#[cfg(feature = "alloc")]
use crate::{catalog::InstrumentEntry, generator::Param};
use dsp_core::{choices, math, params, prelude::*, simd};

const MODES: usize = 16;
const LEVEL: f32 = 0.9;
/// As a share of the rate. Modes above it are left out.
const HIGHEST: f32 = 0.45;
/// The time constant of the contact.
const CONTACT_S: f32 = 0.000_5;
/// Above this rate, a long ring loses less in a frame than an `f32` near 1 can tell apart.
const PRECISE_UP_TO_HZ: u32 = 192_000;
/// There the rounding of its turn is made good once in this many frames.
const TRIM_FRAMES: usize = 256;

type Lanes = [f32; MODES];

/// What is struck, which decides where the modes lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Material {
    /// A marimba's bar, carved so that its first overtones are 4 and 10 times the note.
    #[default]
    Wood,
    /// A plain free bar, as in a glockenspiel.
    Metal,
    /// A church bell, with a hum an octave below the note and a minor third above it.
    Bell,
    /// A round membrane.
    Skin,
    /// A slightly stiff string, as in a piano.
    String,
}

choices!(Material { Wood = "wood", Metal = "metal", Bell = "bell", Skin = "skin", String = "string" });

impl Material {
    /// The frequency of a mode over that of the note.
    fn ratio(self, mode: usize) -> f32 {
        const BELL: Lanes = [
            1.0, 2.0, 0.5, 1.2, 1.5, 2.5, 2.67, 3.0, 4.17, 5.43, 6.8, 8.22, 9.68, 11.2, 12.7, 14.2,
        ];
        /// The zeros of the Bessel functions, over the first.
        const SKIN: Lanes = [
            1.0, 1.593, 2.136, 2.295, 2.653, 2.917, 3.155, 3.5, 3.598, 3.647, 4.059, 4.132, 4.23,
            4.601, 4.61, 4.832,
        ];
        let n = mode as f32 + 1.0;
        let free_bar = (2.0 * n + 1.0) * (2.0 * n + 1.0) / 9.069;
        match (self, mode) {
            (Self::Bell, _) => BELL[mode],
            (Self::Skin, _) => SKIN[mode],
            (Self::String, _) => n * libm::sqrtf(1.0 + 0.000_4 * (n * n - 1.0)),
            (_, 0) => 1.0,
            (Self::Wood, 1) => 4.0,
            (Self::Wood, _) => 1.85 * free_bar,
            (Self::Metal, _) => free_bar,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Phasors {
    re: Lanes,
    im: Lanes,
}

impl Phasors {
    #[inline(always)]
    fn turn(&mut self, by: &Self) {
        for i in 0..MODES {
            let re = self.re[i] * by.re[i] - self.im[i] * by.im[i];
            let im = self.re[i] * by.im[i] + self.im[i] * by.re[i];
            let is_heard = re.abs() + im.abs() > FLOOR;
            self.re[i] = if is_heard { re } else { 0.0 };
            self.im[i] = if is_heard { im } else { 0.0 };
        }
    }
}

/// A bar, bell, drum or string of up to 16 modes. It holds nothing on the heap.
#[derive(Clone, Debug)]
pub struct Modal {
    params: ModalParams,
    rate: SampleRate,
    hz: f32,
    is_held: bool,
    /// The ring and the contact.
    phasors: [Phasors; 2],
    /// What each of those is multiplied by in a frame.
    turns: [Phasors; 2],
    /// What the ring is multiplied by in each `TRIM_FRAMES`.
    trims: Lanes,
    frames_to_trim: usize,
}

params! {
    impl Modal, self.params: ModalParams;

    /// The time in which the note falls by 60 dB.
    decay_s in 0.02..=60.0 = 2.0 => self.tune();
    /// The mallet of the next strike, from felt to brass.
    brightness in 0.0..=1.0 = 0.5;
    /// How much sooner the high modes die. At 0 they all die together.
    damping in 0.0..=1.0 = 0.5 => self.tune();
    /// What is struck. A note that rings moves to the new modes.
    material: Material = Material::Wood => self.tune();
    /// How many modes the next strike sounds.
    modes: usize in 1..=16 = 16;
}

impl Modal {
    /// A wooden bar.
    pub fn new(rate: SampleRate) -> Self {
        Self {
            params: ModalParams::default(),
            rate,
            hz: 220.0,
            is_held: false,
            phasors: Default::default(),
            turns: Default::default(),
            trims: [1.0; MODES],
            frames_to_trim: TRIM_FRAMES,
        }
        .with_defaults()
    }

    /// The frequency of a mode in cycles a frame.
    fn cycles(&self, mode: usize) -> f32 {
        self.hz * self.params.material.ratio(mode) / self.rate.hz()
    }

    fn tune(&mut self) {
        let decay_s =
            if self.is_held { self.params.decay_s } else { self.params.decay_s.min(DAMPED_S) };
        let contact = math::exp(-1.0 / (CONTACT_S * self.rate.hz()));
        for mode in 0..MODES {
            let ratio = self.params.material.ratio(mode);
            let haste = math::exp2(1.6 * self.params.damping * math::log2(ratio));
            let loss = DECAY_SPAN * haste / (decay_s * self.rate.hz());
            let ring = libm::expf(-loss);
            let cycles = self.cycles(mode);
            let (sin, cos) = libm::sincosf(core::f32::consts::TAU * cycles.min(HIGHEST));
            let ring = if cycles <= HIGHEST { ring } else { contact };
            for (turn, length) in self.turns.iter_mut().zip([ring, contact.min(ring)]) {
                (turn.re[mode], turn.im[mode]) = (length * cos, length * sin);
            }
            if self.rate.get() > PRECISE_UP_TO_HZ {
                let [re, im] = [self.turns[0].re[mode], self.turns[0].im[mode]].map(f64::from);
                let error = f64::from(loss) + 0.5 * libm::log(re * re + im * im);
                let trim = libm::exp(-error * TRIM_FRAMES as f64) as f32;
                self.trims[mode] = if cycles <= HIGHEST { trim } else { 1.0 };
            }
        }
    }

    fn strike(&mut self, velocity: f32) {
        self.frames_to_trim = TRIM_FRAMES;
        let slope = 1.9 - 1.7 * self.params.brightness * (0.5 + 0.5 * velocity);
        let mut weights = [0.0; MODES];
        for (mode, weight) in weights.iter_mut().enumerate().take(self.params.modes) {
            *weight = math::exp2(-slope * math::log2(self.params.material.ratio(mode)).abs());
        }
        // Between equal power and equal peak, so that a bright strike is neither loud nor faint.
        let (sum, power) = weights.iter().fold((0.0, 0.0), |(s, p), w| (s + w, p + w * w));
        let level = LEVEL * velocity / libm::sqrtf(sum * libm::sqrtf(power));
        for (mode, weight) in weights.into_iter().enumerate() {
            let length = if self.cycles(mode) <= HIGHEST { level * weight } else { 0.0 };
            let [ring, contact] = &mut self.phasors;
            let (re, im) = (ring.re[mode], ring.im[mode]);
            let old = libm::sqrtf(re * re + im * im);
            // From rest, neighbours start opposed, which keeps the first peak low.
            let start = if mode % 2 == 0 { length } else { -length };
            let new = if old > 0.0 { [re, im].map(|x| x * length / old) } else { [start, 0.0] };
            (ring.re[mode], ring.im[mode]) = (new[0], new[1]);
            contact.re[mode] += re - new[0];
            contact.im[mode] += im - new[1];
        }
    }
}

impl Voice for Modal {
    fn note_on(&mut self, hz: f32, velocity: f32) {
        let velocity = math::sanitize(math::clamp(velocity, 0.0, 1.0));
        self.is_held = velocity > 0.0;
        if self.is_held {
            self.set_frequency_hz(hz);
            self.strike(velocity);
        } else {
            self.tune();
        }
    }

    fn note_off(&mut self) {
        self.is_held = false;
        self.tune();
    }

    fn set_frequency_hz(&mut self, hz: f32) {
        self.hz = math::clamp_or(hz, LOWEST_HZ..=HIGHEST * self.rate.hz(), self.hz);
        self.tune();
    }
}

impl Processor for Modal {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        (self.phasors, self.is_held) = Default::default();
    }

    fn is_idle(&self) -> bool {
        self.phasors == [Phasors::default(); 2]
    }
}

impl Source for Modal {
    fn render(&mut self, out: &mut [f32]) {
        if self.is_idle() {
            return out.fill(0.0);
        }
        let mut rest = out;
        while rest.len() >= self.frames_to_trim {
            let (now, later) = rest.split_at_mut(self.frames_to_trim);
            self.ring(now);
            let Phasors { re, im } = &mut self.phasors[0];
            for ((re, im), trim) in re.iter_mut().zip(im).zip(self.trims) {
                (*re, *im) = (*re * trim, *im * trim);
            }
            (rest, self.frames_to_trim) = (later, TRIM_FRAMES);
        }
        self.ring(rest);
        self.frames_to_trim -= rest.len();
    }
}

impl Modal {
    fn ring(&mut self, out: &mut [f32]) {
        let ([mut ring, mut contact], turns) = (self.phasors, self.turns);
        simd::vectorize(
            #[inline(always)]
            || {
                for sample in out {
                    ring.turn(&turns[0]);
                    contact.turn(&turns[1]);
                    let all: Lanes = core::array::from_fn(|i| ring.im[i] + contact.im[i]);
                    let four: [f32; 4] = core::array::from_fn(|i| {
                        (all[i] + all[i + 8]) + (all[i + 4] + all[i + 12])
                    });
                    *sample = (four[0] + four[2]) + (four[1] + four[3]);
                }
            },
        );
        self.phasors = [ring, contact];
    }
}

#[cfg(feature = "alloc")]
fn made_of(name: &str, material: Material, trim_db: f32) -> InstrumentEntry {
    let build = move |rate| Modal::new(rate).with_material(material);
    let density = Param::new("density", "DNS", 1.0..=16.0, 16.0).with_steps(16);
    super::entry(InstrumentEntry::new(name, build), trim_db, 440.0, 3.0)
        .with_alias("modal")
        .in_racks(move |rate| build(rate).with_brightness(0.6))
        .with_knob("material", "MAT", Modal::MATERIAL)
        .with_knob("brightness", "BRT", Modal::BRIGHTNESS)
        .with_knob("damping", "DMP", Modal::DAMPING)
        .with_mapped_knob(density, Modal::MODES, libm::floorf)
}

#[cfg(feature = "alloc")]
pub(crate) fn entry() -> InstrumentEntry {
    made_of("modal", Material::Wood, -8.4)
        .with_description("A struck bar, bell, skin or string")
        .struck(0.25)
}

#[cfg(feature = "alloc")]
pub(crate) fn bowed() -> InstrumentEntry {
    made_of("bowed", Material::Metal, -7.7)
        .with_description("The modal bank, kept ringing for as long as a key is held")
        .with_defaults(|slot| slot.atk = Some(0.08))
        .struck(30.0)
        .retriggered()
}

#[cfg(test)]
mod tests;
