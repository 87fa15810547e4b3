//! Three sines that modulate each other's phase (Chowning, 1973), with the feedback operator of
//! Yamaha's DX7 and an envelope of its own on the index.

use super::{step, tone};
use crate::{catalog::InstrumentEntry, generator::Control};
use core::f32::consts::TAU;
use dsp_core::{
    Smoother, block::CHUNK, choices, math, modulation::Percussive, params, prelude::*, simd,
};

const LEVEL: f32 = 0.7;
/// In cycles. Any more turns the saw that feedback makes into noise.
const MAX_FEEDBACK: f32 = 0.22;
/// The second modulator's pitch over the first's; just off the octave, so that the tone turns.
const SECOND_RATIO: f32 = 2.003;

/// For each algorithm, how much the second operator goes into the first, the carrier and the
/// output.
const ROUTES: [[f32; 3]; 4] = [[0.0; 3], [0.4, 0.0, 0.0], [0.0, 0.5, 0.0], [0.0, 0.0, 0.3]];

#[derive(Clone, Copy, Debug)]
enum Algorithm {
    Pair,
    Stack,
    Branch,
    Layer,
}

choices!(Algorithm { Pair = "pair", Stack = "stack", Branch = "branch", Layer = "layer" });

struct Fm {
    params: FmParams,
    rate: SampleRate,
    hz: f32,
    /// The carrier and the two modulators.
    phases: [u32; 3],
    steps: [u32; 3],
    /// In cycles.
    index: Smoother,
    fading: Smoother,
    feedback: Smoother,
    routes: [Smoother; 3],
    heard: Smoother,
    envelope: Percussive,
    /// The first modulator's last two samples, whose mean damps the feedback's hunting.
    past: [f32; 2],
}

params! {
    impl Fm, self.params: FmParams;

    /// The modulator's pitch over the carrier's.
    ratio in 0.5..=8.0 = 2.0 => self.tune();
    /// The depth of modulation.
    index in 0.0..=20.0 = 3.0 => self.tune();
    /// The share of the index that dies away.
    index_env in 0.0..=1.0 = 0.7 => self.fading.set(index_env);
    /// Where the third operator goes.
    algorithm: Algorithm = Algorithm::Pair => self.tune();
    /// The modulator's feedback, which turns it into a saw.
    feedback in 0.0..=1.0 = 0.0 => self.tune();
    /// The time in which the index dies away.
    decay_s in 0.005..=10.0 = 1.0 => self.envelope.set_decay_s(decay_s);
    /// How much of the modulator is heard beside the carrier.
    modulator_level in 0.0..=1.0 = 0.0 => self.heard.set(modulator_level);
}

impl Fm {
    fn new(rate: SampleRate) -> Self {
        let glide = Smoother::new(rate, 0.0, 0.0..=math::HUGE);
        Self {
            params: FmParams::default(),
            rate,
            hz: 220.0,
            phases: [0; 3],
            steps: [0; 3],
            index: glide,
            fading: glide,
            feedback: glide,
            routes: [glide; 3],
            heard: glide,
            envelope: Percussive::new(rate, 0.001, 1.0),
            past: [0.0; 2],
        }
        .with_defaults()
    }

    fn glides(&mut self) -> [&mut Smoother; 7] {
        let [a, b, c] = &mut self.routes;
        [&mut self.index, &mut self.fading, &mut self.feedback, a, b, c, &mut self.heard]
    }

    /// The phase of an operator, in cycles, for each of the next `frames`.
    #[inline(always)]
    fn sweep(&mut self, operator: usize, frames: usize) -> [f32; CHUNK] {
        let (start, step) = (self.phases[operator], self.steps[operator]);
        self.phases[operator] = start.wrapping_add(step.wrapping_mul(frames as u32));
        core::array::from_fn(|i| {
            math::phase_to_cycles(start.wrapping_add(step.wrapping_mul(i as u32)))
        })
    }

    #[inline(always)]
    fn render_chunk(&mut self, out: &mut [f32], envelope: &[f32; CHUNK]) {
        let frames = out.len();
        let [mut index, fading, feedback, stacked, branched, layered, heard] =
            self.glides().map(|glide| {
                let mut values = [0.0; CHUNK];
                glide.fill(&mut values[..frames]);
                values
            });
        let (carrier, mut first, mut second) =
            (self.sweep(0, frames), self.sweep(1, frames), self.sweep(2, frames));
        for i in 0..CHUNK {
            index[i] *= math::lerp(1.0, envelope[i], fading[i]);
            second[i] = math::sin_cycles(second[i]);
            first[i] += stacked[i] * index[i] * second[i];
        }
        for (first, feedback) in first[..frames].iter_mut().zip(feedback) {
            // Without feedback no sample waits for the last.
            let bend = if feedback == 0.0 { 0.0 } else { feedback * (self.past[0] + self.past[1]) };
            *first = math::sin_cycles(*first + 0.5 * bend);
            self.past = [*first, self.past[0]];
        }
        for (i, out) in out.iter_mut().enumerate() {
            let phase = carrier[i] + index[i] * (first[i] + branched[i] * second[i]);
            *out = LEVEL * (math::sin_cycles(phase) + layered[i] * second[i] + heard[i] * first[i]);
        }
    }

    fn tune(&mut self) {
        let FmParams { ratio, index, algorithm, feedback, .. } = self.params;
        let (hz, top_hz) = (self.hz, 0.45 * self.rate.hz());
        let pitches = [hz, hz * ratio, hz * ratio * SECOND_RATIO];
        self.steps = pitches.map(|hz| step(self.rate, hz.min(top_hz)));

        // Sidebands reach about index + 2 modulator pitches past the carrier (Carson's rule). The
        // index gives way where that is above Nyquist.
        let routes = ROUTES[algorithm as usize];
        let has_second = routes[0] + routes[1] > 0.0;
        let reach_hz = pitches[1] * (1.0 + 3.0 * feedback) * if has_second { 2.5 } else { 1.0 };
        let room = ((top_hz - hz) / reach_hz - 2.0).max(0.0) / 1.25;
        self.index.set(index.min(room) / TAU);
        self.feedback.set(MAX_FEEDBACK * feedback);
        for (glide, route) in self.routes.iter_mut().zip(routes) {
            glide.set(if pitches[2] < top_hz { route } else { 0.0 });
        }
    }

    fn fill(&mut self, out: &mut [f32]) {
        for chunk in out.chunks_mut(CHUNK) {
            let mut envelope = [0.0; CHUNK];
            self.envelope.render(&mut envelope[..chunk.len()]);
            simd::vectorize(
                #[inline(always)]
                || self.render_chunk(chunk, &envelope),
            );
        }
    }

    fn clear(&mut self) {
        (self.phases, self.past) = Default::default();
        self.glides().into_iter().for_each(Smoother::reset);
        self.envelope.reset();
    }
}

tone!(Fm, |fm: &mut Fm, velocity| fm.envelope.trigger(velocity));

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("fm", Fm::new)
        .with_description("Three-operator FM")
        .without_envelope()
        .with_own_velocity()
        .with_trim_db(-7.1)
        .with_pitch_and_decay(220.0, 1.2)
        .with_slider(Control::Decay, Fm::DECAY_S, |dec| 0.6 * dec)
        .with_knob("ratio", "RAT", Fm::RATIO)
        .with_knob("index", "IDX", Fm::INDEX)
        .with_knob("index_env", "IEN", Fm::INDEX_ENV)
        .with_knob("algorithm", "ALG", Fm::ALGORITHM)
        .with_knob("feedback", "FBK", Fm::FEEDBACK)
        // Of eight algorithms, the upper four are the lower with the modulator heard.
        .with_variant_knob("algorithm", Fm::ALGORITHM, |x, _| math::round(x.min(7.0)) % 4.0)
        .with_variant_knob("algorithm", Fm::MODULATOR_LEVEL, |x, _| if x > 3.5 { 0.5 } else { 0.0 })
}
