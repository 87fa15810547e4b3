//! Two sines in a ring of four diodes, as the difference of two soft rectifiers (Parker, "A simple
//! digital model of the diode-based ring-modulator", 2011). A note transposes both from A4.

use super::{chunk_of, glides, parts, tone};
use crate::catalog::InstrumentEntry;
use dsp_core::{Smoother, oscillator::Oscillator, params, prelude::*};

const LEVEL: f32 = 0.45;
const A4_HZ: f32 = 440.0;
/// The voltage over which a diode starts to conduct, against a carrier of 1.
const KNEE: f32 = 0.4;

struct DiodeRing {
    params: DiodeRingParams,
    rate: SampleRate,
    hz: f32,
    /// The carrier and the modulator.
    sines: [Oscillator; 2],
    /// The modulator's level, the bridge's imbalance and the leak.
    levels: [Smoother; 3],
}

params! {
    impl DiodeRing, self.params: DiodeRingParams;

    /// The pitch of the carrier.
    carrier_hz in 20.0..=2_000.0 = 440.0 => self.tune();
    /// The pitch of the modulator, which is how far each sideband lies from the carrier.
    modulator_hz in 0.1..=1_000.0 = 110.0 => self.tune();
    /// The level of the modulator, and so of the sidebands.
    input_level in 0.0..=1.0 = 0.7 => self.levels[0].set(input_level);
    /// How well the diodes match. At 0.5 the carrier cancels.
    balance in 0.0..=1.0 = 0.5 => self.levels[1].set(balance - 0.5);
    /// How much of the carrier passes by the ring.
    carrier_leak in 0.0..=1.0 = 0.0 => self.levels[2].set(carrier_leak);
}

impl DiodeRing {
    fn new(rate: SampleRate) -> Self {
        Self {
            params: DiodeRingParams::default(),
            rate,
            hz: 220.0,
            sines: [440.0, 110.0].map(|hz| Oscillator::sine(rate, hz)),
            levels: glides(rate),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        for (sine, hz) in
            self.sines.iter_mut().zip([self.params.carrier_hz, self.params.modulator_hz])
        {
            sine.set_frequency_hz(hz * self.hz / A4_HZ);
        }
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let [carrier, modulator] = self.sines.each_mut().map(|sine| chunk_of(sine, out.len()));
        let diodes = |volts: f32| libm::sqrtf(volts * volts + KNEE * KNEE);
        for ((out, carrier), modulator) in out.iter_mut().zip(carrier).zip(modulator) {
            let [level, imbalance, leak] = self.levels.each_mut().map(Smoother::tick);
            let input = level * modulator + imbalance;
            *out = LEVEL * (diodes(carrier + input) - diodes(carrier - input) + leak * carrier);
        }
    }
}

parts!(DiodeRing: ; sines, levels);
tone!(DiodeRing);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("diode_ring", DiodeRing::new)
        .with_description("Two sines in a ring of diodes")
        .without_envelope()
        .with_trim_db(-4.0)
        .with_pitch_and_decay(A4_HZ, 1.5)
        .with_knob("carrier_freq", "CAR", DiodeRing::CARRIER_HZ)
        .with_knob("modulator_freq", "MOD", DiodeRing::MODULATOR_HZ)
        .with_knob("input_level", "LVL", DiodeRing::INPUT_LEVEL)
        .with_knob("balance", "BAL", DiodeRing::BALANCE)
        .with_knob("carrier_leak", "LEK", DiodeRing::CARRIER_LEAK)
}
