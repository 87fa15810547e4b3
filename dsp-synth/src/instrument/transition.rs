//! The sounds between sections: stereo noise whose level and filter move over one note.

use crate::{catalog::InstrumentEntry, generator::Control, instrument::Voice, rack::ClockRate};
use dsp_core::block::{self, CHUNK};
use dsp_core::{Smoother, filter::Svf, math, oscillator::Noise, params, prelude::*, units};

/// How a sweep moves from the start of its note to the end.
#[derive(Clone, Copy, Debug)]
struct Course {
    level_db: [f32; 2],
    cutoff_hz: [f32; 2],
    morph: f32,
    q: f32,
}

struct Sweep {
    params: SweepParams,
    course: Course,
    sides: [(Noise, Svf); 2],
    level: Smoother,
    /// 0 when no note is held.
    velocity: f32,
    frames_played: u64,
    note_frames: u64,
    /// The frames between points of the course, which is 4 to 8 ms, and those since the last.
    step_frames: usize,
    into_step: usize,
}

params! {
    impl Sweep, self.params: SweepParams;

    /// How long the next sweep takes.
    note_length_s in 0.001..=50_000.0 = 2.0;
}

impl Sweep {
    fn new(rate: SampleRate, course: Course, seed: Seed) -> Self {
        let filter = Svf::new(rate, course.cutoff_hz[0]).with_morph(course.morph).with_q(course.q);
        let step_frames = CHUNK * rate.get().div_ceil(12_000) as usize;
        Self {
            params: SweepParams::default(),
            course,
            sides: [0, 1].map(|side| (Noise::white(rate, seed.stream(side)), filter.clone())),
            level: Smoother::new(rate, 0.0, 0.0..=1.0).with_time_s(step_frames as f32 / rate.hz()),
            velocity: 0.0,
            frames_played: 0,
            note_frames: 1,
            step_frames,
            into_step: 0,
        }
    }

    fn steer(&mut self) {
        let Course { level_db: [from_db, to_db], cutoff_hz: [from_hz, to_hz], .. } = self.course;
        let progress = math::clamp(self.frames_played as f32 / self.note_frames as f32, 0.0, 1.0);
        self.level.set(self.velocity * units::db_to_gain(math::lerp(from_db, to_db, progress)));
        let cutoff_hz = from_hz * math::exp2(progress * math::log2(to_hz / from_hz));
        self.sides.iter_mut().for_each(|(_, filter)| filter.set_cutoff_hz(cutoff_hz));
    }
}

impl Processor for Sweep {
    fn sample_rate(&self) -> SampleRate {
        self.sides[0].0.sample_rate()
    }

    fn reset(&mut self) {
        (self.velocity, self.frames_played, self.into_step) = (0.0, 0, 0);
        self.steer();
        self.level.reset();
        for (noise, filter) in &mut self.sides {
            noise.reset();
            filter.reset();
        }
    }

    fn is_idle(&self) -> bool {
        self.velocity == 0.0 && !self.level.is_gliding()
    }
}

impl Voice for Sweep {
    fn note_on(&mut self, _hz: f32, velocity: f32) {
        (self.velocity, self.frames_played) = (velocity, 0);
        self.note_frames = self.sample_rate().frames(self.params.note_length_s);
        self.steer();
    }

    fn note_off(&mut self) {
        self.velocity = 0.0;
        self.level.set(0.0);
    }

    fn set_frequency_hz(&mut self, _hz: f32) {}
}

impl StereoSource for Sweep {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        let mut done = 0;
        while done < left.len() {
            let frames = (left.len() - done).min(CHUNK).min(self.step_frames - self.into_step);
            let level = &mut [0.0; CHUNK][..frames];
            self.level.fill(level);
            for ((noise, filter), out) in self.sides.iter_mut().zip([&mut *left, &mut *right]) {
                let out = &mut out[done..][..frames];
                noise.render(out);
                filter.process(out);
                block::multiply(out, level);
            }
            done += frames;
            self.frames_played += frames as u64;
            self.into_step = (self.into_step + frames) % self.step_frames;
            if self.into_step == 0 && self.velocity > 0.0 {
                let is_over = self.frames_played > self.note_frames + self.step_frames as u64;
                if is_over { self.note_off() } else { self.steer() }
            }
        }
    }
}

fn entry(name: &str, description: &str, trim_db: f32, course: Course) -> InstrumentEntry {
    InstrumentEntry::new(name, move |rate, seed| Sweep::new(rate, course, seed))
        .with_description(description)
        .with_own_envelope()
        .with_trim_db(trim_db)
        .with_pitch_and_decay(220.0, 2.0)
        .with_clock(ClockRate::Div4)
        .with_voices(1)
        .with_slider(Control::Decay, Sweep::NOTE_LENGTH_S, |dec| dec)
}

pub(crate) fn riser() -> InstrumentEntry {
    let course = Course {
        level_db: [-22.0, -8.0],
        cutoff_hz: [350.0, 7000.0],
        morph: Svf::BAND_PASS,
        q: 5.0,
    };
    entry("riser", "Resonant noise that climbs through each note", 0.0, course)
}

pub(crate) fn whoosh() -> InstrumentEntry {
    let course = Course {
        level_db: [-18.0, -4.0],
        cutoff_hz: [250.0, 7000.0],
        morph: Svf::LOW_PASS,
        q: 1.2,
    };
    entry("whoosh", "Soft noise that swells through each note", 2.1, course)
}

pub(crate) fn impact() -> InstrumentEntry {
    let course = Course {
        level_db: [-48.0, -2.0],
        cutoff_hz: [900.0, 11_000.0],
        morph: Svf::LOW_PASS,
        q: 0.7,
    };
    entry("impact", "A crash played backwards, which peaks as each note ends", 2.3, course)
}

pub(crate) fn crash() -> InstrumentEntry {
    let course = Course {
        level_db: [0.0, -42.0],
        cutoff_hz: [8000.0, 2500.0],
        morph: Svf::BAND_PASS,
        q: 0.6,
    };
    entry("crash", "A burst of noise that dies away through each note", 3.3, course)
}
