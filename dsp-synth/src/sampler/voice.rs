//! One note of a sampler.

use super::{MIDDLE_C_HZ, SampleZone, vowel};
use crate::{catalog::InstrumentEntry, generator::Control, instrument::Voice, rack::FilterType};
use alloc::vec::Vec;
use dsp_core::block::{self, CHUNK};
use dsp_core::{clip::ClipPlayer, math, modulation::Adsr, params, prelude::*};

/// How long a note takes to fade when the next one cuts it off.
const CHOKE_S: f32 = 0.005;

#[derive(Clone, Debug)]
struct Playing {
    zone: usize,
    player: ClipPlayer,
    amp: Adsr,
}

impl Playing {
    fn is_over(&self) -> bool {
        self.amp.is_idle() || self.player.is_finished()
    }
}

/// Plays the zone of each note, faster or slower for its pitch. Its controls apply from the next
/// note on, but for `root` and `release_s`.
#[derive(Clone, Debug)]
pub struct Sampler {
    params: SamplerParams,
    rate: SampleRate,
    zones: Vec<SampleZone>,
    hz: f32,
    /// The newest note, and the one that it cut off. The zones keep their clips from being freed.
    notes: [Option<Playing>; 2],
}

params! {
    impl Sampler, self.params: SamplerParams;

    /// The MIDI note at which a zone without a root plays as it was recorded.
    root in 0.0..=127.0 = 60.0 => self.set_frequency_hz(self.hz);
    /// How far into the clip a note starts.
    start in 0.0..=1.0 = 0.0;
    /// Whether it plays backwards, from the end.
    reverse: bool = false;
    /// Whether a zone without a loop goes round all of its clip.
    looping: bool = false;
    /// Whether a note that does not loop plays to its end, however soon the key comes up.
    one_shot: bool = false;
    /// The time in which a note fades in.
    attack_s in 0.0001..=2.0 = 0.0001;
    /// The time in which it fades out once the key is up.
    release_s in 0.01..=10.0 = 0.1;
}

impl Sampler {
    /// A voice of these zones, whose clips it shares.
    pub fn new(rate: SampleRate, zones: &[SampleZone]) -> Self {
        let (params, zones) = (SamplerParams::default(), zones.into());
        Self { params, rate, zones, hz: MIDDLE_C_HZ, notes: [None, None] }.with_defaults()
    }
}

impl Voice for Sampler {
    fn note_on(&mut self, hz: f32, velocity: f32) {
        let SamplerParams { root, start, reverse, looping, attack_s, .. } = self.params;
        if let Some(mut last) = self.notes[0].take() {
            last.amp.fade_out(CHOKE_S);
            self.notes[1] = Some(last);
        }
        self.set_frequency_hz(hz);
        let Some(index) = SampleZone::choose(&self.zones, self.hz, root) else { return };
        let (zone, direction) = (&self.zones[index], if reverse { -1.0 } else { 1.0 });
        let mut player =
            zone.player(self.rate, looping).with_speed(direction * zone.speed(self.hz, root));
        if start > 0.0 {
            player = player.with_start_s(
                zone.clip().seconds() * f64::from(if reverse { 1.0 - start } else { start }),
            );
        }
        let mut amp = Adsr::new(self.rate).with_attack_s(attack_s).with_sustain(1.0);
        amp.gate_on(math::clamp(velocity, 0.0, 1.0));
        self.notes[0] = Some(Playing { zone: index, player, amp });
    }

    fn note_off(&mut self) {
        let runs_out =
            |note: &Playing| self.params.one_shot && note.player.remaining_frames().is_some();
        if let Some(note) = self.notes[0].as_mut().filter(|note| !runs_out(note)) {
            note.amp.set_release_s(self.params.release_s);
            note.amp.gate_off();
        }
    }

    fn set_frequency_hz(&mut self, hz: f32) {
        self.hz = math::clamp_or(hz, 1.0..=20_000.0, self.hz);
        if let Some(Playing { zone, player, .. }) = &mut self.notes[0] {
            player.set_speed(
                self.zones[*zone].speed(self.hz, self.params.root).copysign(player.speed()),
            );
        }
    }
}

impl Processor for Sampler {
    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn reset(&mut self) {
        self.notes = [None, None];
    }

    fn is_idle(&self) -> bool {
        self.notes.iter().flatten().all(Playing::is_over)
    }
}

impl StereoSource for Sampler {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in block::stereo_chunks(left, right) {
            left.fill(0.0);
            right.fill(0.0);
            for note in self.notes.iter_mut().flatten().filter(|note| !note.is_over()) {
                let mut layers = [[0.0; CHUNK]; 3];
                let [own_left, own_right, level] =
                    layers.each_mut().map(|layer| &mut layer[..left.len()]);
                note.player.render(own_left, own_right);
                note.amp.render(level);
                for (out, own) in [(&mut *left, own_left), (&mut *right, own_right)] {
                    block::multiply(own, level);
                    block::add(out, own);
                }
            }
        }
    }
}

pub(crate) fn entry() -> InstrumentEntry {
    InstrumentEntry::of_zones("sampler", &vowel(), |rate, _, zones| Sampler::new(rate, zones))
        .with_description("Plays a recording, or zones of several")
        .with_own_envelope()
        .with_pitch_and_decay(MIDDLE_C_HZ, Sampler::RELEASE_S.default)
        .with_defaults(|slot| (slot.atk, slot.filter) = (Some(0.0001), Some(FilterType::Off)))
        .with_slider(Control::Attack, Sampler::ATTACK_S, |atk| atk)
        .with_slider(Control::Decay, Sampler::RELEASE_S, |dec| dec)
}
