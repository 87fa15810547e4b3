//! The basses and leads. In `acid` and `sh101` the filter is the instrument, so CUT and RES move
//! theirs, and the slot's starts switched off.

use super::{amount, describe, instrument::Manner, pitched};
use crate::generator::{Controls, Defaults, Metadata, Param, Registry};
use crate::instrument::{Acid, Arp, FmBass, Hoover, Pad, Reese, RollingBass};
use crate::instrument::{Sh101, Sub, TopBass, VocalChop, Voice};
use crate::rack::{ClockRate, FilterType};
use core::ops::RangeInclusive;
use dsp_core::prelude::*;

/// A velocity above this is an accent.
const ACCENT: f32 = 0.9;
/// A larger move of pitch than this ratio (90 cents) is a tied note, and a smaller one a bend.
const TIE: f32 = 1.053;

pub(super) fn add(registry: &mut Registry) {
    add_squelches(registry);
    add_basses(registry);
    add_leads(registry);
}

fn bass(frq: f32, dec: f32, clock: ClockRate) -> Defaults {
    Defaults { clock: Some(clock), voices: Some(1), ..pitched(frq, dec) }
}

fn drive(default: f32) -> Param {
    amount("drive", "DRV", default, "Overdrive")
}

fn tone(range: RangeInclusive<f32>, default: f32) -> Param {
    let tone = Param::new("tone", "TON", range, default).exp().with_unit("Hz");
    tone.with_tooltip("Cutoff of the instrument's own filter")
}

fn env_mod(default: f32) -> Param {
    let depth = Param::new("envelope_octaves", "ENV", 0.0..=5.0, default).with_unit("oct");
    depth.with_tooltip("How far a note opens the filter")
}

fn env_decay(default: f32) -> Param {
    let time = Param::new("env_decay", "FDK", 0.03..=3.0, default).exp().with_unit("s");
    time.with_tooltip("Decay of the timbre, apart from DEC")
}

fn detune(range: RangeInclusive<f32>, default: f32) -> Param {
    Param::new("detune", "DTN", range, default).with_unit("ct").with_tooltip("Spread of the saws")
}

/// RES as a ladder's resonance, from 0 to 1.
fn resonance(controls: &Controls) -> f32 {
    (1.0 - controls.rq) / 0.9
}

/// The 303, and the pitch that it was last given.
struct Line(Acid, f32);

impl Processor for Line {
    fn sample_rate(&self) -> SampleRate {
        self.0.sample_rate()
    }

    fn reset(&mut self) {
        self.0.reset();
    }

    fn is_idle(&self) -> bool {
        self.0.is_idle()
    }
}

fn add_squelches(registry: &mut Registry) {
    let own_filter = |cut, res, clock| Defaults {
        cut: Some(cut),
        res: Some(res),
        filter: Some(FilterType::Off),
        ..bass(55.0, 1.0, clock)
    };
    let line = Manner {
        standard: |Line(acid, last_hz): &mut Line, controls| {
            acid.set_cutoff_hz(controls.cutoff_hz);
            acid.set_resonance(resonance(controls));
            let hz = controls.frequency_hz;
            if !acid.is_idle() && (hz / *last_hz).max(*last_hz / hz) > TIE {
                acid.play(hz, false, true);
            } else {
                acid.set_frequency_hz(hz);
            }
            *last_hz = hz;
        },
        trigger: |line, controls, velocity| {
            line.0.play(controls.frequency_hz, velocity > ACCENT, false)
        },
        // The slot's damper ends the note.
        release: |_| (),
        render: |line, out| line.0.render(out.mono()),
        amplitude: crate::generator::Amplitude::Shared,
        drone: |_| crate::generator::Drone::Held,
    };
    let defaults = own_filter(380.0, 0.28, ClockRate::X2);
    let acid = describe("acid", 0.7, "A squelching bass after the TB-303", defaults);
    line.add(
        registry,
        Metadata { synthdef: "tb303".into(), ..acid },
        |rate, _| Line(Acid::new(rate), 1.0),
        [
            (
                Param::choice("waveform", "WAV", &["saw", "square"]).with_tooltip("Waveform"),
                |line, x| {
                    line.0.set_square(x);
                },
            ),
            (amount("accent", "ACC", 0.7, "Strength of an accent"), |line, x| line.0.set_accent(x)),
            (amount("env_mod", "ENV", 0.5, "How far a note opens the filter"), |line, x| {
                line.0.set_envelope_octaves(5.0 * x);
            }),
            (env_decay(0.35), |line, x| line.0.set_decay_s(x)),
            (drive(0.45), |line, x| line.0.set_drive(x)),
        ],
    );

    let sh101 = Manner {
        standard: |synth: &mut Sh101, controls| {
            synth.set_frequency_hz(controls.frequency_hz);
            synth.set_cutoff_hz(controls.cutoff_hz);
            synth.set_resonance(resonance(controls));
        },
        ..Manner::mono()
    };
    let defaults = Defaults { frq: Some(110.0), ..own_filter(450.0, 0.6, ClockRate::X2) };
    sh101.add(
        registry,
        describe("sh101", 3.0, "A plucked bass after the SH-101", defaults),
        |rate, _| Sh101::new(rate),
        [
            (env_mod(2.8), Sh101::set_envelope_octaves),
            (env_decay(0.25), Sh101::set_decay_s),
            (amount("sub", "SUB", 0.5, "Level of the square an octave down"), Sh101::set_sub),
        ],
    );
}

fn add_basses(registry: &mut Registry) {
    Manner::mono().add(
        registry,
        describe("sub", 3.6, "A sine to feel", bass(55.0, 2.0, ClockRate::Beat)),
        |rate, _| Sub::new(rate),
        [(drive(0.0), Sub::set_drive)],
    );
    Manner::mono().add(
        registry,
        describe("rolling_bass", 7.7, "A warm, short pluck", bass(55.0, 0.4, ClockRate::X4)),
        |rate, _| RollingBass::new(rate),
        [
            (tone(100.0..=12_000.0, 400.0), RollingBass::set_cutoff_hz),
            (amount("peak", "PK", 0.3, "Resonance of its own filter"), RollingBass::set_resonance),
            (env_mod(2.0), RollingBass::set_envelope_octaves),
            (env_decay(0.09), RollingBass::set_decay_s),
            (drive(0.35), RollingBass::set_drive),
        ],
    );
    Manner::mono().add(
        registry,
        describe("top_bass", 9.4, "A short, nasal stab", bass(110.0, 0.6, ClockRate::X2)),
        |rate, _| TopBass::new(rate),
        [
            (tone(300.0..=12_000.0, 1_500.0), TopBass::set_cutoff_hz),
            (drive(0.3), TopBass::set_drive),
        ],
    );
    let ratio = Param::new("ratio", "RAT", 0.5..=12.0, 2.0).with_tooltip("Modulator over carrier");
    let index = Param::new("index", "IDX", 0.0..=16.0, 6.0).with_tooltip("Depth of modulation");
    Manner::mono().add(
        registry,
        describe("fm_bass", 3.5, "A hollow, knocking bass", bass(55.0, 0.8, ClockRate::X2)),
        |rate, _| FmBass::new(rate),
        [
            (ratio, FmBass::set_ratio),
            (index, FmBass::set_index),
            (env_decay(0.18), FmBass::set_decay_s),
            (drive(0.3), FmBass::set_drive),
        ],
    );
    Manner::stereo().add(
        registry,
        describe("reese", 6.5, "Two saws that beat and growl", bass(55.0, 6.0, ClockRate::Div4)),
        |rate, _| Reese::new(rate).with_attack_s(0.0),
        [
            (tone(60.0..=12_000.0, 750.0), Reese::set_cutoff_hz),
            (detune(0.0..=60.0, 15.0), Reese::set_detune_cents),
            (drive(0.45), Reese::set_drive),
        ],
    );
}

fn add_leads(registry: &mut Registry) {
    let scoop = Param::new("scoop", "SCP", 0.0..=24.0, 7.0).with_unit("st");
    Manner::stereo().add(
        registry,
        describe("hoover", 5.0, "The rave lead", bass(220.0, 4.0, ClockRate::Div2)),
        Hoover::new,
        [
            (tone(100.0..=16_000.0, 5_500.0), Hoover::set_cutoff_hz),
            (detune(3.0..=100.0, 38.0), Hoover::set_detune_cents),
            (
                scoop.with_tooltip("How far below its pitch a note starts"),
                Hoover::set_bend_semitones,
            ),
        ],
    );
    let sixteenths = Defaults { clock: Some(ClockRate::X4), ..pitched(440.0, 1.0) };
    Manner::stereo().add(
        registry,
        describe("arp", 0.1, "A supersaw pluck", sixteenths),
        Arp::new,
        [
            (tone(100.0..=16_000.0, 900.0), Arp::set_cutoff_hz),
            (amount("peak", "PK", 0.25, "Resonance of its own filter"), Arp::set_resonance),
            (env_mod(3.0), Arp::set_envelope_octaves),
            (env_decay(0.16), Arp::set_decay_s),
            (detune(3.0..=60.0, 18.0), Arp::set_detune_cents),
        ],
    );
    let slow = Defaults { atk: Some(0.4), clock: Some(ClockRate::Div4), ..pitched(220.0, 10.0) };
    Manner::stereo().add(
        registry,
        describe("pad", 3.4, "A wide supersaw", slow),
        |rate, seed| Pad::new(rate, seed).with_attack_s(0.0),
        [
            (tone(100.0..=16_000.0, 1_800.0), Pad::set_cutoff_hz),
            (detune(3.0..=60.0, 16.0), Pad::set_detune_cents),
        ],
    );
    let vibrato = Param::new("vibrato", "VIB", 0.0..=100.0, 20.0).with_unit("ct");
    Manner::mono().add(
        registry,
        describe(
            "vocal_chop",
            6.7,
            "A sung vowel",
            Defaults { spread: Some(0.3), ..pitched(220.0, 1.0) },
        ),
        |rate, _| VocalChop::new(rate),
        [
            (amount("vowel", "VOW", 0.375, "oo, aw, ah, eh, ee"), VocalChop::set_vowel),
            (vibrato.with_tooltip("Depth of the vibrato"), VocalChop::set_vibrato_cents),
        ],
    );
}
