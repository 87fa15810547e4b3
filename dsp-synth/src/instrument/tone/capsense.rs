//! The relaxation oscillator of a touch sensor: a current charges a capacitor up to a threshold,
//! and a counter reads the ramp. At its defaults it runs at the note's pitch.

use super::{chunk_of, glides, mix, parts, tone};
use crate::catalog::InstrumentEntry;
use dsp_core::oscillator::{Noise, Oscillator};
use dsp_core::{Smoother, distortion::BitCrusher, filter::OnePole, math, params, prelude::*};

struct CapSense {
    params: CapSenseParams,
    rate: SampleRate,
    hz: f32,
    ramp: Oscillator,
    noise: Noise,
    levels: [Smoother; 2],
    counter: BitCrusher,
    filter: OnePole,
}

params! {
    impl CapSense, self.params: CapSenseParams;

    /// The capacitance, which lengthens the ramp by its square root.
    sensor_cap in 0.001..=1.0 = 0.5, exp() => self.tune();
    /// The current, which steepens the ramp by up to an octave each way.
    idac_current in 0.0..=1.0 = 0.5 => self.tune();
    /// The voltage at which the ramp ends. A higher one makes it taller and longer.
    threshold in 0.1..=0.95 = 0.7 => self.tune();
    /// How finely the ramp is measured, from a few stairs to many.
    measure_cycles: usize in 1..=16 = 4 => self.counter.set_bits(3.0 + math::log2(measure_cycles as f32));
    /// Takes away the sensor's noise, and rounds the stairs.
    noise_filter in 0.0..=1.0 = 0.3 => self.tune();
}

impl CapSense {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: CapSenseParams::default(),
            rate,
            hz: 220.0,
            ramp: Oscillator::saw(rate, 220.0),
            noise: Noise::white(rate, seed),
            levels: glides(rate),
            counter: BitCrusher::new(rate, 5.0),
            filter: OnePole::low_pass(rate, 8_000.0),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        let CapSenseParams { sensor_cap, idac_current, threshold, noise_filter, .. } = self.params;
        let slope = math::exp2(2.0 * idac_current - 1.0)
            * libm::sqrtf(Self::SENSOR_CAP.default / sensor_cap);
        self.ramp.set_frequency_hz(
            (self.hz * slope * Self::THRESHOLD.default / threshold).min(0.4 * self.rate.hz()),
        );
        self.levels[0].set(0.3 + 0.5 * threshold);
        self.levels[1].set(0.15 * (1.0 - noise_filter) * (1.0 - noise_filter));
        self.filter.set_cutoff_hz(16_000.0 * math::exp2(-4.0 * noise_filter));
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        mix(
            out,
            [chunk_of(&mut self.ramp, out.len()), chunk_of(&mut self.noise, out.len())],
            &mut self.levels,
        );
        self.counter.process(out);
        self.filter.process(out);
    }
}

parts!(CapSense: ramp, noise, counter, filter; levels);
tone!(CapSense);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("capsense", CapSense::new)
        .with_description("The stepped ramp of a touch sensor")
        .without_envelope()
        .with_trim_db(-3.3)
        .with_pitch_and_decay(110.0, 1.0)
        .with_knob("sensor_cap", "CAP", CapSense::SENSOR_CAP)
        .with_knob("idac_current", "DAC", CapSense::IDAC_CURRENT)
        .with_knob("threshold", "THR", CapSense::THRESHOLD)
        .with_knob("measure_cycles", "CYC", CapSense::MEASURE_CYCLES)
        .with_knob("noise_filter", "FLT", CapSense::NOISE_FILTER)
}
