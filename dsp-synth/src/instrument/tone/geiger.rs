//! A Geiger counter: clicks at random times, each of which rings a small loudspeaker at the note's
//! pitch.

use super::{chunk_of, glides, mix, parts, tone};
use crate::{catalog::InstrumentEntry, rack::EnvSource};
use dsp_core::filter::{OnePole, ResonatorBank};
use dsp_core::oscillator::{Noise, RandomImpulses};
use dsp_core::{Smoother, math, params, prelude::*, units};

/// The modes of a round membrane, each with its gain.
const MODES: [(f32, f32); 6] =
    [(1.0, 1.0), (1.59, 0.8), (2.3, 0.8), (3.6, 0.7), (4.9, 0.7), (7.5, 0.6)];

struct Geiger {
    params: GeigerParams,
    rate: SampleRate,
    hz: f32,
    tube: RandomImpulses,
    speaker: ResonatorBank,
    dullness: OnePole,
    hiss: Noise,
    levels: [Smoother; 2],
}

params! {
    impl Geiger, self.params: GeigerParams;

    /// The mean count of clicks a second, without dead time.
    count_rate in 0.1..=100.0 = 5.0, exp(), with_unit("Hz") => self.tube.set_density_hz(count_rate);
    /// How long the tube is blind after a click, up to 0.2 s. It evens a fast count out.
    dead_time in 0.0..=1.0 = 0.3 => self.tube.set_dead_time_s(0.2 * dead_time * dead_time);
    /// From a soft thud to a sharp crack.
    click_brightness in 0.0..=1.0 = 0.6 => self.dullness.set_cutoff_hz(400.0 * math::exp2(5.0 * click_brightness));
    /// How long the loudspeaker rings, up to 0.25 s.
    click_decay in 0.01..=1.0 = 0.4, exp() => self.tune();
    /// The hiss between the clicks.
    background_noise in 0.0..=1.0 = 0.1 => self.levels[1].set(0.3 * background_noise);
}

impl Geiger {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: GeigerParams::default(),
            rate,
            hz: 220.0,
            tube: RandomImpulses::new(rate, 5.0, seed.stream(0)),
            speaker: ResonatorBank::new(rate, 220.0).with_modes(&MODES),
            dullness: OnePole::low_pass(rate, 3_000.0),
            hiss: Noise::pink(rate, seed.stream(1)),
            levels: glides(rate),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        let decay_s = 0.01 + 0.24 * self.params.click_decay;
        self.speaker.set_frequency_hz(self.hz);
        self.speaker.set_decay_s(decay_s);
        // A longer ring takes less from a click.
        self.speaker.set_gain_db(units::gain_to_db(300.0 * decay_s));
        self.levels[0].set(1.5);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let mut clicks = chunk_of(&mut self.tube, out.len());
        self.speaker.process(&mut clicks[..out.len()]);
        self.dullness.process(&mut clicks[..out.len()]);
        mix(out, [clicks, chunk_of(&mut self.hiss, out.len())], &mut self.levels);
    }
}

parts!(Geiger: tube, speaker, dullness, hiss; levels);
tone!(Geiger, |geiger: &mut Geiger, _| geiger.tube.trigger());

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("geiger", Geiger::new)
        .with_description("The clicks of a Geiger counter")
        .without_envelope()
        .with_trim_db(2.3)
        .with_pitch_and_decay(900.0, 2.0)
        .with_defaults(|slot| slot.env = Some(EnvSource::Off))
        .with_knob("count_rate", "RAT", Geiger::COUNT_RATE)
        .with_knob("dead_time", "DED", Geiger::DEAD_TIME)
        .with_knob("click_brightness", "BRT", Geiger::CLICK_BRIGHTNESS)
        .with_knob("click_decay", "DCY", Geiger::CLICK_DECAY)
        .with_knob("background_noise", "NOI", Geiger::BACKGROUND_NOISE)
}
