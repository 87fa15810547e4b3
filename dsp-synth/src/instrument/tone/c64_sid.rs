//! A voice of the Commodore 64's sound chip: four waves, hard sync, a ring modulator, and few bits.

use super::{chunk_of, glides, mix, parts, tone};
use crate::catalog::InstrumentEntry;
use dsp_core::oscillator::{Noise, SyncOscillator, SyncShape};
use dsp_core::{
    Smoother, choices, distortion::BitCrusher, filter::DcBlocker, modulation::RingModulator,
    params, prelude::*,
};

const LEVEL: f32 = 0.4;

#[derive(Clone, Copy, Debug)]
enum Wave {
    Triangle,
    Saw,
    Pulse,
    Noise,
}

choices!(Wave { Triangle = "triangle", Saw = "saw", Pulse = "pulse", Noise = "noise" });

struct Sid {
    params: SidParams,
    rate: SampleRate,
    hz: f32,
    oscillator: SyncOscillator,
    noise: Noise,
    /// The chip's noise steps 16 times in a period, and so has a pitch.
    noise_clock: BitCrusher,
    levels: [Smoother; 2],
    ring: RingModulator,
    converter: BitCrusher,
    dc_blocker: DcBlocker,
}

params! {
    impl Sid, self.params: SidParams;

    /// The share of its cycle for which the pulse is high.
    pwm_width in 0.05..=0.95 = 0.5 => self.oscillator.set_width(pwm_width);
    /// The wave.
    waveform: Wave = Wave::Pulse => self.tune();
    /// How much it is multiplied by a second voice, a fifth up.
    ring_mod in 0.0..=1.0 = 0.0 => self.ring.set_mix(ring_mod);
    /// The wave's own pitch, over the one that restarts it.
    hard_sync in 1.0..=4.0 = 1.0, with_unit("x") => self.oscillator.set_ratio(hard_sync);
    /// The bits of its converter.
    bit_crush: usize in 4..=12 = 12 => self.converter.set_bits(bit_crush as f32);
}

impl Sid {
    fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: SidParams::default(),
            rate,
            hz: 220.0,
            oscillator: SyncOscillator::new(rate, 220.0, 1.0),
            noise: Noise::white(rate, seed),
            noise_clock: BitCrusher::new(rate, 8.0),
            levels: glides(rate),
            ring: RingModulator::new(rate, 330.0),
            converter: BitCrusher::new(rate, 12.0),
            dc_blocker: DcBlocker::new(rate),
        }
        .with_defaults()
    }

    fn tune(&mut self) {
        let shape = [SyncShape::Triangle, SyncShape::Saw, SyncShape::Pulse]
            .get(self.params.waveform as usize);
        shape.inspect(|&&shape| self.oscillator.set_shape(shape));
        self.levels[0].set(if shape.is_some() { LEVEL } else { 0.0 });
        self.levels[1].set(if shape.is_some() { 0.0 } else { 2.0 * LEVEL });
        self.oscillator.set_frequency_hz(self.hz);
        self.noise_clock.set_hold_hz(16.0 * self.hz);
        self.ring.set_frequency_hz(1.5 * self.hz);
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        let mut noise = chunk_of(&mut self.noise, out.len());
        self.noise_clock.process(&mut noise[..out.len()]);
        mix(out, [chunk_of(&mut self.oscillator, out.len()), noise], &mut self.levels);
        self.ring.process(out);
        self.converter.process(out);
        self.dc_blocker.process(out);
    }
}

parts!(Sid: oscillator, noise, noise_clock, ring, converter, dc_blocker; levels);
tone!(Sid);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("c64_sid", Sid::new)
        .with_description("The chip of the Commodore 64")
        .without_envelope()
        .with_trim_db(-2.2)
        .with_pitch_and_decay(220.0, 0.6)
        .with_knob("pwm_width", "PWM", Sid::PWM_WIDTH)
        .with_knob("waveform", "WAV", Sid::WAVEFORM)
        .with_knob("ring_mod", "RNG", Sid::RING_MOD)
        .with_knob("hard_sync", "SYN", Sid::HARD_SYNC)
        .with_knob("bit_crush", "BIT", Sid::BIT_CRUSH)
}
