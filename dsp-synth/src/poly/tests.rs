extern crate std;

use super::*;
use crate::{instrument::Voice, play::Playable, struck::Modal};
use dsp_core::event::{Expression, NoteEvent};
use dsp_core::testing::{Conformance, RATE, assert_near, max_step, render_stereo};
use dsp_core::{param::Parameters, prelude::*};
use std::vec::Vec;

/// Puts out its velocity for as long as it is held, so that a sum shows which notes sound.
#[derive(Default)]
struct Probe {
    hz: f32,
    level: f32,
    starts: u32,
    pressure: f32,
}

impl Processor for Probe {
    fn sample_rate(&self) -> SampleRate {
        RATE
    }

    fn reset(&mut self) {
        self.level = 0.0;
    }

    fn is_idle(&self) -> bool {
        self.level == 0.0
    }
}

impl Source for Probe {
    fn render(&mut self, out: &mut [f32]) {
        out.fill(self.level);
    }
}

impl Voice for Probe {
    fn note_on(&mut self, hz: f32, velocity: f32) {
        (self.hz, self.level, self.starts) = (hz, velocity, self.starts + 1);
    }

    fn note_off(&mut self) {
        self.level = 0.0;
    }

    fn set_frequency_hz(&mut self, hz: f32) {
        self.hz = hz;
    }

    fn note_expression(&mut self, expression: Expression) {
        if let Expression::Pressure(pressure) = expression {
            self.pressure = pressure;
        }
    }
}

type Probes = Poly<Probe, 2>;
const ON: fn(f32, f32) -> NoteEvent = NoteEvent::note_on;
const OFF: fn(f32) -> NoteEvent = NoteEvent::note_off;

/// The 10 ms that follow `events`.
fn after(poly: &mut Probes, events: &[NoteEvent]) -> Vec<f32> {
    events.iter().for_each(|&event| poly.handle(event));
    let [left, _] = render_stereo(poly, 0.01);
    left
}

fn level_after(poly: &mut Probes, events: &[NoteEvent]) -> f32 {
    after(poly, events)[479]
}

fn sounding_hz(poly: &Probes) -> Vec<f32> {
    poly.voices().filter(|voice| !voice.is_idle()).map(|voice| voice.hz.round()).collect()
}

#[test]
fn it_keeps_the_five_promises() {
    Conformance::stereo_source(|rate| Poly::<_, 3>::new(|| Modal::new(rate).with_modes(2)))
        .start(|poly| poly.handle(ON(45.0, 0.8)))
        .stop(|poly| poly.handle(NoteEvent::all_notes_off()))
        .check();
}

#[test]
fn events_land_on_their_frames_and_none_is_lost() {
    let (mut poly, mut left) = (Probes::new(Probe::default), [0.0; 100]);
    let events = [(7, ON(60.0, 0.5)), (70, OFF(60.0)), (500, ON(62.0, 0.25))];
    poly.render_events(&mut left, &mut [0.0; 100], events);
    assert_eq!([left[6], left[7], left[69], left[70], left[99]], [0.0, 0.5, 0.5, 0.0, 0.0]);
    assert_eq!(after(&mut poly, &[])[0], 0.25);
}

#[test]
fn a_pitch_may_lie_between_the_keys() {
    let mut poly = Probes::new(Probe::default);
    after(&mut poly, &[ON(69.5, 1.0)]);
    assert_near(poly.voices().map(|voice| voice.hz).sum::<f32>(), 452.893, 0.01);
}

#[test]
fn a_steal_fades_the_oldest_note_before_the_new_one_starts() {
    let mut poly = Probes::new(Probe::default);
    after(&mut poly, &[ON(57.0, 0.5), ON(69.0, 0.25)]);
    let out = after(&mut poly, &[ON(81.0, 0.001)]);
    assert!(max_step(&out) < 0.006, "{}", max_step(&out));
    assert_eq!((out[479], sounding_hz(&poly)), (0.251, [880.0, 440.0].into()));
}

#[test]
fn the_pedal_holds_a_key_and_that_note_is_stolen_first() {
    let mut poly = Probes::new(Probe::default);
    let held = [NoteEvent::pedal(true), ON(57.0, 0.5), ON(69.0, 0.25), OFF(69.0)];
    assert_eq!(level_after(&mut poly, &held), 0.75);
    assert_eq!(level_after(&mut poly, &[ON(81.0, 0.125)]), 0.625);
    assert_eq!(level_after(&mut poly, &[OFF(57.0)]), 0.625);
    assert_eq!(level_after(&mut poly, &[NoteEvent::pedal(false)]), 0.125);
}

#[test]
fn a_second_press_of_a_key_strikes_the_same_voice_and_leaves_no_note_hanging() {
    let mut poly = Probes::new(Probe::default);
    after(&mut poly, &[ON(57.0, 0.5)]);
    assert_eq!(level_after(&mut poly, &[ON(57.0, 0.25)]), 0.25);
    assert_eq!(level_after(&mut poly, &[OFF(57.0)]), 0.0);
}

#[test]
fn mono_starts_each_note_and_legato_only_the_first() {
    for (mode, starts) in [(VoiceMode::Mono, 2), (VoiceMode::Legato, 1)] {
        let mut poly = Probes::new(Probe::default).with_mode(mode);
        after(&mut poly, &[ON(57.0, 0.5)]);
        after(&mut poly, &[ON(69.0, 0.5)]);
        assert_eq!(sounding_hz(&poly), [440.0]);
        assert_eq!(poly.voices().map(|voice| voice.starts).sum::<u32>(), starts);
        after(&mut poly, &[OFF(69.0)]);
        assert_eq!(sounding_hz(&poly), [220.0]);
    }
}

#[test]
fn a_glide_is_half_way_at_half_its_time() {
    let mut poly = Probes::new(Probe::default).with_mode(VoiceMode::Legato).with_glide_s(1.0);
    after(&mut poly, &[ON(57.0, 0.5)]);
    poly.handle(ON(81.0, 0.5));
    render_stereo(&mut poly, 0.5);
    assert_near(sounding_hz(&poly)[0], 440.0, 2.0);
    render_stereo(&mut poly, 0.51);
    assert_eq!(sounding_hz(&poly), [880.0]);
}

#[test]
fn expression_reaches_one_note_by_its_channel_or_its_pitch() {
    let mut poly = Probes::new(Probe::default);
    after(&mut poly, &[ON(57.0, 0.5).on_channel(1), ON(69.0, 0.5).on_channel(2)]);
    after(
        &mut poly,
        &[NoteEvent::bend(12.0).on_channel(2), NoteEvent::pressure(0.7).for_note(57.0)],
    );
    assert_eq!(sounding_hz(&poly), [220.0, 880.0]);
    assert!(poly.voices().map(|voice| voice.pressure).eq([0.7, 0.0]));
}

#[test]
fn all_sound_off_fades_to_silence_under_the_pedal_too() {
    let mut poly = Probes::new(Probe::default);
    after(&mut poly, &[NoteEvent::pedal(true), ON(57.0, 0.5)]);
    let out = after(&mut poly, &[NoteEvent::all_sound_off()]);
    assert!(max_step(&out) < 0.006 && out[479] == 0.0 && poly.is_idle());
}

#[test]
fn a_parameter_is_set_on_every_voice() {
    let mut poly = Poly::<_, 3>::new(|| Modal::new(RATE));
    poly.set_param_by_key(Modal::DECAY_S, 7.0).unwrap();
    assert!(poly.voices().map(Modal::decay_s).eq([7.0; 3]));
}
