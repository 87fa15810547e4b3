//! A layered techno kick, with the processing that a producer would put after it.
//!
//! ```text
//! sub + punch + body → soft → asymmetric → hard clip → transient boost ─┐
//!                                                   click: ping + noise ┴→ 50 and 100 Hz peaks
//!     → compressor → soft limit ─┬───────────────────────────┬→ out
//!                                └→ low cut → reverb → gate ─┘
//! ```

use super::RING_S;
use crate::catalog::InstrumentEntry;
use crate::instrument::Drum;
use crate::instrument::part::{Burst, Hit, Hits, Life, audible, fall, glide, mono, rise};
use dsp_core::block::{self, CHUNK};
use dsp_core::{Smoother, math, params, prelude::*, simd};
use dsp_core::{dynamics::Compressor, filter::Biquad, oscillator::Noise, reverb::Reverb};

const LEVEL: f32 = 0.435;
const PING_HZ: f32 = 3200.0;
const CLICK_S: f32 = 0.03;
const TRANSIENT_S: f32 = 0.015;
const GATE_HOLD_S: f32 = 0.11;
const GATE_S: f32 = 0.22;

/// The tonal layers, through the clippers.
#[derive(Clone, Copy, Debug, Default)]
struct Layers {
    tune_hz: f32,
    decay_s: f32,
    gain: f32,
    click: f32,
}

impl Hit for Layers {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        // Two sweeps: a snap over in 10 ms, and the drop from 4.4 times the tuning that is the
        // thump. The punch shares the sub's phase, so the two never beat.
        let drop = glide(t, 0.024);
        let cycles = self.tune_hz * (t + 3.4 * drop + 14.0 * glide(t, 0.0028));
        let left = 1.0 - t * (1.0 / self.decay_s);
        let sub = math::sin_cycles(cycles);
        let punch = 0.3 * math::sin_cycles(2.0 * cycles) * fall(t, 0.06);
        let knock = self.tune_hz * (4.0 * t + 6.0 * drop);
        let body = 0.3 * math::sin_cycles(knock + 0.15 * sub) * fall(t, 0.02);
        let layers = (sub + punch + body) * left * left * (2.0 - left);

        // Three mild stages make denser harmonics than one hard one, and fewer that alias.
        let soft = math::tanh(self.gain * layers);
        let asymmetric = soft * (1.0 + 0.1 * soft);
        let hard = math::clamp(asymmetric, -1.0, 1.0);
        let transient = 1.5 - 0.5 * rise(t, TRANSIENT_S);
        let ping = self.click * math::sin_cycles(PING_HZ * t) * fall(t, 0.002);
        (hard * transient + ping) * rise(t, 0.0003)
    }
}

/// The gate after the reverb: it holds, then closes exponentially.
#[derive(Clone, Copy, Debug, Default)]
struct Gate {
    level: f32,
}

impl Hit for Gate {
    #[inline(always)]
    fn at(&self, t: f32) -> f32 {
        self.level * rise(t, 0.02) * fall(t - GATE_HOLD_S, 0.02)
    }
}

/// A four-layer club kick: saturated, equalised, compressed, and in a gated room.
///
/// Its controls apply from the next hit on.
#[derive(Clone, Debug)]
pub struct Kick {
    params: KickParams,
    life: Life,
    next: Layers,
    layers: Hits<Layers>,
    click: Hits<Burst>,
    noise: Noise,
    click_band: Biquad,
    equaliser: [Biquad; 3],
    compressor: Compressor,
    send_cut: Biquad,
    reverb: Reverb,
    gate: Hits<Gate>,
    /// After the chain, so that a soft hit has the tone of a hard one.
    level: Smoother,
}

params! {
    impl Kick, self.params: KickParams;

    /// The pitch on which the sweep settles.
    tune_hz in 30.0..=120.0 = 49.0 => self.next.tune_hz = tune_hz;
    /// The length of a hit.
    decay_s in 0.08..=2.0 = 0.38 => self.next.decay_s = decay_s;
    /// The saturation, from a round house kick to a square industrial one.
    drive in 0.0..=1.0 = 0.35 => self.next.gain = math::exp2(3.5 * drive);
    /// The level of the beater's click.
    click in 0.0..=1.0 = 0.4 => self.next.click = click;
    /// The level of the gated reverb. At 0 the reverb is not computed.
    room in 0.0..=1.0 = 0.2;
}

impl Kick {
    /// A kick whose click is noise from `seed`.
    pub fn new(rate: SampleRate, seed: Seed) -> Self {
        Self {
            params: KickParams::default(),
            life: Life::new(rate),
            next: Layers::default(),
            layers: Hits::new(rate),
            click: Hits::new(rate),
            noise: Noise::white(rate, seed),
            click_band: Biquad::band_pass(rate, 3500.0).with_q(0.8),
            equaliser: [
                Biquad::high_pass(rate, 22.0),
                Biquad::peak(rate, 50.0, 3.0).with_q(1.2),
                Biquad::peak(rate, 100.0, 2.0).with_q(1.2),
            ],
            compressor: Compressor::new(rate, -4.0, 3.0).with_attack_s(0.012).with_release_s(0.08),
            send_cut: Biquad::high_pass(rate, 220.0),
            reverb: Reverb::new(rate, 0.7).with_size(0.1).with_damping(0.5).with_mix(1.0),
            gate: Hits::new(rate),
            level: Smoother::new(rate, 0.0, 0.0..=1.0).with_time_s(0.002),
        }
        .with_defaults()
    }

    fn render_chunk(&mut self, out: &mut [f32]) {
        self.layers.render(out);
        self.add_click(out);
        self.equaliser.iter_mut().for_each(|band| band.process(out));
        self.compressor.process(out);
        simd::vectorize(
            #[inline(always)]
            || out.iter_mut().for_each(|x| *x = math::tanh(0.8 * *x)),
        );
        self.add_room(out);
        self.level.multiply(out);
    }

    fn add_click(&mut self, out: &mut [f32]) {
        let frames = self.click.reach(out.len());
        if frames > 0 {
            let [noise, envelope] = &mut [[0.0; CHUNK]; 2];
            self.noise.render(&mut noise[..frames]);
            self.click_band.process(&mut noise[..frames]);
            self.click.render(&mut envelope[..frames]);
            block::multiply(noise, envelope);
            block::add(out, &noise[..frames]);
        }
    }

    fn add_room(&mut self, out: &mut [f32]) {
        let frames = self.gate.reach(out.len());
        if frames > 0 {
            let [wet, other, gate] = &mut [[0.0; CHUNK]; 3];
            wet[..frames].copy_from_slice(&out[..frames]);
            self.send_cut.process(&mut wet[..frames]);
            self.reverb.process(&mut wet[..frames], other);
            self.gate.render(&mut gate[..frames]);
            block::multiply(wet, gate);
            block::add(out, &wet[..frames]);
        }
    }
}

impl Drum for Kick {
    fn trigger(&mut self, velocity: f32) {
        let Some(velocity) = audible(velocity) else { return };
        self.wake();
        self.level.set(LEVEL * velocity);
        if self.is_idle() {
            self.level.reset();
        }
        self.layers.strike(self.next, self.next.decay_s);
        self.click.strike(Burst { level: 4.0 * self.next.click, time_constant_s: 0.004 }, CLICK_S);
        let gate_s = if self.params.room > 0.0 { GATE_S } else { 0.0 };
        self.gate.strike(Gate { level: 1.5 * self.params.room }, gate_s);
        self.life.end_in(gate_s.max(self.next.decay_s + RING_S));
    }
}

// The reverb stands still behind its closed gate: clearing it for each hit would cost more.
mono!(Kick, life,
    clear: [layers, click, click_band, equaliser[0], equaliser[1], equaliser[2], compressor,
        send_cut, gate, level],
    keep: [noise, reverb]);

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::new("kick", Kick::new)
        .with_description("A four-layer techno kick")
        .with_trim_db(1.4)
        .with_pitch_and_decay(49.0, 0.38)
        .with_knob("drive", "DRV", Kick::DRIVE)
        .with_knob("click", "CLK", Kick::CLICK)
        .with_knob("room", "ROM", Kick::ROOM)
}
