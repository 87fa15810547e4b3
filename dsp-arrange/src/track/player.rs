//! Plays the notes of a score on the instruments of `dsp-synth`.

use super::sweep::{Course, Sweep};
use crate::preset::{Control, Instrument, Patch, Sound};
use crate::score::Note;
use alloc::boxed::Box;
use core::fmt::Debug;
use dsp_core::{music::Key, prelude::*, units::note_to_hz};
use dsp_synth::instrument::*;

/// A kick is tuned to the tonic if that lies from E1 to B1, and else to the fifth, which then does.
const KICK_NOTES: core::ops::Range<i32> = 28..36;
/// The acid has two strengths of note, and takes the harder from this velocity up.
const ACCENT_VELOCITY: f32 = 0.9;

/// Any instrument, as a channel plays it.
pub(super) trait Player: Processor + Debug + Send + Sync {
    fn is_stereo(&self) -> bool;

    /// Starts notes that are held for `frames`. `is_legato` if the last ones are still held.
    fn strike(&mut self, chord: &[Note], frames: u64, is_legato: bool);

    fn release(&mut self);

    /// Called on each tick, with the factor for the cutoff.
    fn tick(&mut self, brightness: f32);

    /// A mono instrument fills `left` alone.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]);
}

/// The player of `sound`. A pitched instrument is given the cutoff that it has unless told.
pub(super) fn build(rate: SampleRate, sound: &Sound, key: Key, seed: Seed) -> Box<dyn Player> {
    let tune_hz = kick_hz(key);
    let sweep = |course| Box::new(Sweep::new(rate, course, seed));
    match sound.instrument {
        Instrument::Kick => drum(Kick::new(rate, seed).with_tune_hz(tune_hz), sound),
        Instrument::Kick808 => drum(Kick808::new(rate).with_tune_hz(tune_hz), sound),
        Instrument::Rumble => drum(Rumble::new(rate).with_tune_hz(tune_hz), sound),
        Instrument::Snare => drum(Snare::new(rate, seed), sound),
        Instrument::Clap => drum(Clap::new(rate, seed), sound),
        Instrument::Metal => drum(Metal::new(rate), sound),
        Instrument::Hats => {
            Box::new(Rig { strike: strike_hats, ..Rig::drum(Hats::new(rate, seed), sound) })
        }
        Instrument::Acid => {
            Box::new(Rig { strike: strike_acid, ..Rig::mono(Acid::new(rate), sound, 380.0) })
        }
        Instrument::Sh101 => Box::new(Rig::mono(Sh101::new(rate), sound, 450.0)),
        Instrument::Sub => Box::new(Rig { swept: None, ..Rig::mono(Sub::new(rate), sound, 0.0) }),
        Instrument::RollingBass => Box::new(Rig::mono(RollingBass::new(rate), sound, 400.0)),
        Instrument::TopBass => Box::new(Rig::mono(TopBass::new(rate), sound, 1500.0)),
        Instrument::FmBass => Box::new(Rig::mono(FmBass::new(rate), sound, 4000.0)),
        Instrument::VocalChop => Box::new(Rig::mono(VocalChop::new(rate), sound, 3400.0)),
        Instrument::Reese => Box::new(Rig::stereo(Reese::new(rate), sound, 750.0)),
        Instrument::Hoover => Box::new(Rig::stereo(Hoover::new(rate, seed), sound, 5500.0)),
        Instrument::Arp => Box::new(Rig::stereo(Arp::new(rate, seed), sound, 900.0)),
        Instrument::Pad => {
            Box::new(Rig { strike: strike_pad, ..Rig::stereo(Pad::new(rate, seed), sound, 1800.0) })
        }
        Instrument::Riser => sweep(Course::RISER),
        Instrument::Whoosh => sweep(Course::WHOOSH),
        Instrument::Impact => sweep(Course::IMPACT),
        Instrument::Crash => sweep(Course::CRASH),
    }
}

fn kick_hz(key: Key) -> f32 {
    let fold = |note: i32| KICK_NOTES.start + (note - KICK_NOTES.start).rem_euclid(12);
    let tonic = fold(key.tonic.semitones());
    note_to_hz(if KICK_NOTES.contains(&tonic) { tonic } else { fold(tonic + 7) } as f32)
}

fn drum<T>(drum: T, sound: &Sound) -> Box<dyn Player>
where
    T: Drum + Source + Patch + Debug + Send + Sync + 'static,
{
    Box::new(Rig::drum(drum, sound))
}

/// An instrument, and the ways in which it is played.
#[derive(Debug)]
struct Rig<T> {
    instrument: T,
    /// The control that brightness moves, and its value at a brightness of 1.
    swept: Option<(Control, f32)>,
    is_stereo: bool,
    strike: fn(&mut T, &[Note], bool),
    release: fn(&mut T),
    render: fn(&mut T, &mut [f32], &mut [f32]),
}

impl<T: Patch> Rig<T> {
    fn drum(drum: T, sound: &Sound) -> Self
    where
        T: Drum + Source,
    {
        let decay_s = sound.controls.get(&Control::DecayS).filter(|_| sound.sweep_octaves > 0.0);
        Self {
            instrument: patched(drum, sound),
            swept: decay_s.map(|&decay_s| (Control::DecayS, decay_s)),
            is_stereo: false,
            strike: |drum, chord, _| drum.trigger(chord[0].velocity),
            release: |_| (),
            render: |drum, out, _| drum.render(out),
        }
    }

    fn mono(voice: T, sound: &Sound, cutoff_hz: f32) -> Self
    where
        T: Voice + Source,
    {
        Self::voice(voice, sound, cutoff_hz, |voice, out, _| voice.render(out))
    }

    fn stereo(voice: T, sound: &Sound, cutoff_hz: f32) -> Self
    where
        T: Voice + StereoSource,
    {
        Self { is_stereo: true, ..Self::voice(voice, sound, cutoff_hz, T::render) }
    }

    fn voice(
        voice: T,
        sound: &Sound,
        cutoff_hz: f32,
        render: fn(&mut T, &mut [f32], &mut [f32]),
    ) -> Self
    where
        T: Voice,
    {
        let cutoff_hz = sound.controls.get(&Control::CutoffHz).copied().unwrap_or(cutoff_hz);
        Self {
            instrument: patched(voice, sound),
            swept: Some((Control::CutoffHz, cutoff_hz)),
            is_stereo: false,
            strike: |voice, chord, _| voice.note_on(hz(&chord[0]), chord[0].velocity),
            release: T::note_off,
            render,
        }
    }
}

fn patched<T: Patch>(mut instrument: T, sound: &Sound) -> T {
    sound.controls.iter().for_each(|(&control, &value)| instrument.set(control, value));
    instrument
}

fn hz(note: &Note) -> f32 {
    note_to_hz(note.pitch.into())
}

fn strike_hats(hats: &mut Hats, chord: &[Note], _is_legato: bool) {
    match chord.iter().find(|note| note.pitch == Note::OPEN_HAT) {
        Some(open) => hats.trigger_open(open.velocity),
        None => hats.trigger(chord[0].velocity),
    }
}

fn strike_acid(acid: &mut Acid, chord: &[Note], is_legato: bool) {
    acid.play(hz(&chord[0]), chord[0].velocity >= ACCENT_VELOCITY, is_legato);
}

fn strike_pad(pad: &mut Pad, chord: &[Note], _is_legato: bool) {
    let mut pitches = [0.0; Pad::MAX_NOTES];
    pitches.iter_mut().zip(chord).for_each(|(pitch, note)| *pitch = hz(note));
    pad.chord_on(&pitches[..chord.len().min(Pad::MAX_NOTES)], chord[0].velocity);
}

impl<T: Processor> Processor for Rig<T> {
    fn sample_rate(&self) -> SampleRate {
        self.instrument.sample_rate()
    }

    fn reset(&mut self) {
        self.instrument.reset();
    }

    fn is_idle(&self) -> bool {
        self.instrument.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.instrument.latency_frames()
    }
}

impl<T: Processor + Patch + Debug + Send + Sync> Player for Rig<T> {
    fn is_stereo(&self) -> bool {
        self.is_stereo
    }

    fn strike(&mut self, chord: &[Note], _frames: u64, is_legato: bool) {
        (self.strike)(&mut self.instrument, chord, is_legato);
    }

    fn release(&mut self) {
        (self.release)(&mut self.instrument);
    }

    fn tick(&mut self, brightness: f32) {
        if let Some((control, value)) = self.swept {
            self.instrument.set(control, value * brightness);
        }
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        (self.render)(&mut self.instrument, left, right);
    }
}
