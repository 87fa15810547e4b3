//! Plays a MIDI file through a rack.

extern crate alloc;

use alloc::{sync::Arc, vec::Vec};
use dsp_core::{block, music::Tempo, prelude::*};
use dsp_io::midi::{Event, Message, Song};
use dsp_synth::rack::Rack;

const SUSTAIN: u8 = 64;
const ALL_NOTES_OFF: u8 = 123;

/// A [`Rack`] that is sent the [performance](Song::performance) of a [`Song`], each message on its frame, and whose clock follows the
/// song's tempo map. It is as safe in an audio callback as the rack is.
///
/// At the song's end all keys and pedals come up, and the rack plays on. Give it a length with
/// [`take`](StereoSource::take).
///
/// ```no_run
/// use dspkit::io::{midi, wav};
/// use dspkit::synth::{generator::Registry, rack::{Rack, RackConfig}};
/// use dspkit::{SongPlayer, prelude::*};
///
/// let config = RackConfig::named("lanterns").unwrap().for_midi();
/// let rack = Rack::new(SampleRate::new(48_000)?, &config, &Registry::built_in(), Seed(0))?;
/// let song = midi::read("prelude.mid")?;
/// let seconds = song.seconds + 3.0;
/// wav::write("prelude.wav", &mut SongPlayer::new(rack, song).take(seconds))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct SongPlayer {
    rack: Rack,
    song: Arc<Song>,
    events: Vec<Event>,
    frame: u64,
    next_event: usize,
    next_tempo: usize,
    has_ended: bool,
}

impl SongPlayer {
    /// Starts `song` on `rack`, which is reset. Only slots whose envelope source is MIDI hear it.
    pub fn new(rack: Rack, song: impl Into<Arc<Song>>) -> Self {
        let song: Arc<Song> = song.into();
        let events = song.performance();
        let mut player =
            Self { rack, song, events, frame: 0, next_event: 0, next_tempo: 0, has_ended: false };
        player.reset();
        player
    }

    /// The rack, to change while it plays.
    pub fn rack_mut(&mut self) -> &mut Rack {
        &mut self.rack
    }

    /// Sends all that is due, and returns the frames until more is.
    fn send_due(&mut self) -> u64 {
        let (rate, now) = (self.sample_rate(), self.frame);
        let wait = |time_s: f64| rate.frames(time_s).saturating_sub(now);
        let (tempo_map, events) = (&self.song.tempo_map, &self.events);
        let end_s = events.last().map_or(0.0, |last| last.time_s).max(self.song.seconds);
        while let Some(change) = tempo_map.get(self.next_tempo).filter(|c| wait(c.time_s) == 0) {
            self.rack.set_tempo(nearest_tempo(change.bpm));
            self.rack.set_beat(change.beat);
            self.next_tempo += 1;
        }
        while let Some(event) = events.get(self.next_event).filter(|e| wait(e.time_s) == 0) {
            self.rack.midi(&event.message.to_bytes(event.channel));
            self.next_event += 1;
        }
        if !self.has_ended && wait(end_s) == 0 {
            self.has_ended = true;
            for number in [SUSTAIN, ALL_NOTES_OFF] {
                let message = Message::Controller { number, value: 0 };
                (0..16).for_each(|channel| self.rack.midi(&message.to_bytes(channel)));
            }
        }
        let times_s = [
            tempo_map.get(self.next_tempo).map(|change| change.time_s),
            events.get(self.next_event).map(|event| event.time_s),
            (!self.has_ended).then_some(end_s),
        ];
        times_s.into_iter().flatten().map(wait).min().unwrap_or(u64::MAX)
    }
}

/// A file may hold any tempo. Its notes keep their times; only the rack's clock is held in range.
fn nearest_tempo(bpm: f64) -> Tempo {
    Tempo::new(bpm).unwrap_or(if bpm > Tempo::MAX.bpm() { Tempo::MAX } else { Tempo::MIN })
}

impl Processor for SongPlayer {
    fn sample_rate(&self) -> SampleRate {
        self.rack.sample_rate()
    }

    fn reset(&mut self) {
        // Before the reset, so that the echo starts at this tempo and does not move to it.
        if let Some(first) = self.song.tempo_map.first() {
            self.rack.set_tempo(nearest_tempo(first.bpm));
        }
        self.rack.reset();
        (self.frame, self.next_event, self.next_tempo, self.has_ended) = (0, 0, 0, false);
    }

    fn is_idle(&self) -> bool {
        self.next_event == self.events.len() && self.rack.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.rack.latency_frames()
    }
}

impl StereoSource for SongPlayer {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (left, right) = block::same_length(left, right);
        let mut start = 0;
        while start < left.len() {
            let frames = self.send_due().min((left.len() - start) as u64) as usize;
            self.rack.render(&mut left[start..][..frames], &mut right[start..][..frames]);
            self.frame += frames as u64;
            start += frames;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::Conformance;
    use dsp_io::midi::Sequence;
    use dsp_synth::generator::Registry;
    use dsp_synth::rack::{RackConfig, SlotConfig};

    #[test]
    fn it_keeps_the_promises() {
        let mut sequence = Sequence::new(Tempo::MAX);
        sequence.add_tempo(0.5, Tempo::new(200.0).unwrap());
        sequence.add_part("", 0).add_note(0.0..1.0, 57, 100).add_note(0.7..1.5, 64, 80);
        let song = Arc::new(Song::from_bytes(&sequence.to_bytes()).unwrap());
        let config = RackConfig::new([SlotConfig::new("sine")]).for_midi();
        let registry = Registry::built_in();
        Conformance::stereo_source(move |rate| {
            SongPlayer::new(Rack::new(rate, &config, &registry, Seed(0)).unwrap(), song.clone())
        })
        .stop(|_| ())
        .check();
    }
}
