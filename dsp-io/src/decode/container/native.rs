//! Ogg, FLAC and compressed WAV, by way of Symphonia.

use crate::decode::codec::pre_skip_s;
use crate::decode::fault::{contained, explain};
use crate::decode::packet::{Coding, Demuxer, Next, Opened, Packet, Track};
use crate::decode::{Format, Problem, input::Input};
use dsp_core::stereo::SpeakerMask;
use std::collections::VecDeque;
use symphonia::core::codecs::audio::well_known::CODEC_ID_OPUS;
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};

/// Some Ogg muxers let timestamps stray by up to a Vorbis block.
const OGG_JITTER_FRAMES: u64 = 2_048;
/// The comment in which FLAC states loudspeakers other than the usual ones.
const MASK_KEY: &str = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";

impl MediaSource for Input {
    fn is_seekable(&self) -> bool {
        !self.is_pipe
    }

    fn byte_len(&self) -> Option<u64> {
        (!self.is_pipe).then(|| self.len().ok())?
    }
}

struct Native {
    reader: Box<dyn FormatReader>,
    format: Format,
    track_id: u32,
    /// The timestamps of the first frame that is heard, and of the end of the last packet.
    span: Option<[i64; 2]>,
    ready: VecDeque<Next>,
}

pub(super) fn open(input: Input, format: Format) -> Result<Opened, Problem> {
    let probe = |input: Input| {
        let stream = MediaSourceStream::new(Box::new(input), Default::default());
        let (hint, options, tags) = Default::default();
        contained(|| symphonia::default::get_probe().probe(&hint, stream, options, tags))
    };
    // Symphonia gives up on Ogg whose last page it cannot find, unless it may not look for it.
    let mut as_pipe = input.clone();
    as_pipe.is_pipe = true;
    let reader =
        probe(input).or_else(|_| probe(as_pipe)).map_err(|error| explain(error, format))?;
    let mut native = Native { reader, format, track_id: 0, span: None, ready: VecDeque::new() };
    let mut track = native.choose_track()?;
    native.read_packet()?;
    // A stream that starts late counts its length from a zero that it does not hold.
    if let Some([start @ 1..=i64::MAX, _]) = native.span {
        let rate_hz = native.rate_hz();
        let left_s = track.stated_s.map(|seconds| seconds - start as f64 / rate_hz);
        track.stated_s = left_s.filter(|&seconds| seconds > 0.0 && format == Format::Ogg);
    }
    Ok((track, Box::new(native)))
}

impl Native {
    fn rate_hz(&self) -> f64 {
        let params = self
            .reader
            .default_track(TrackType::Audio)
            .and_then(|track| track.codec_params.as_ref()?.audio());
        params.and_then(|params| params.sample_rate).unwrap_or(1).max(1).into()
    }

    fn choose_track(&mut self) -> Result<Track, Problem> {
        let no_sound = || Problem::NotAudio("a media file with no sound track of a known kind");
        let found = self.reader.default_track(TrackType::Audio).ok_or_else(no_sound)?;
        let params =
            found.codec_params.as_ref().and_then(|all| all.audio()).ok_or_else(no_sound)?;
        let mut track = Track::new(Coding::Other(params.clone().into()));
        if let (CODEC_ID_OPUS, Some(head)) = (params.codec, &params.extra_data) {
            (track.audible_s.start, track.coding) = (pre_skip_s(head), Coding::Opus(head.to_vec()));
        }
        let seconds =
            found.num_frames.map(|frames| frames as f64 / self.rate_hz() - track.audible_s.start);
        track.stated_s = seconds.filter(|&seconds| seconds > 0.0);
        (self.track_id, self.span) = (found.id, None);

        let mut metadata = self.reader.metadata();
        let mut tags = metadata.skip_to_latest().into_iter().flat_map(|all| &all.media.tags);
        track.speakers =
            tags.find(|tag| tag.raw.key.eq_ignore_ascii_case(MASK_KEY)).and_then(|tag| {
                let text = tag.raw.value.to_string().to_lowercase();
                u64::from_str_radix(text.strip_prefix("0x")?, 16).ok().map(SpeakerMask)
            });
        Ok(track)
    }

    fn read_packet(&mut self) -> Result<(), Problem> {
        let next = match contained(|| self.reader.next_packet()) {
            Ok(Some(packet)) if packet.track_id != self.track_id => return Ok(()),
            Ok(Some(packet)) => {
                let (trim, frames) =
                    ([packet.trim_start.get(), packet.trim_end.get()], packet.dur.get());
                self.mind_the_gap(packet.pts.get(), trim, frames);
                Next::Packet(Packet { data: packet.data, frames: Some(frames), trim })
            }
            Ok(None) => Next::End { is_cut: false },
            // The next link of a chained Ogg stream.
            Err(Error::ResetRequired) => Next::Link(self.choose_track()?),
            Err(Error::IoError(error)) if error.raw_os_error().is_some() => {
                return Err(error.into());
            }
            Err(_) => Next::End { is_cut: true },
        };
        self.ready.push_back(next);
        Ok(())
    }

    /// FLAC and Ogg drop what fails its checksum, which shows only as a jump in the timestamps.
    fn mind_the_gap(&mut self, timestamp: i64, trim: [u64; 2], frames: u64) {
        let end =
            [trim[0], frames, trim[1]].into_iter().fold(timestamp, i64::saturating_add_unsigned);
        let [start, expected] =
            self.span.unwrap_or([timestamp.saturating_add_unsigned(trim[0]), timestamp]);
        self.span = Some([start, end]);
        let tolerance = if self.format == Format::Ogg { OGG_JITTER_FRAMES } else { 0 };
        let lost = u64::try_from(timestamp.saturating_sub(expected)).ok();
        self.ready.extend(lost.filter(|&lost| lost > tolerance).map(Next::Lost));
    }
}

impl Demuxer for Native {
    fn next(&mut self) -> Result<Next, Problem> {
        loop {
            match self.ready.pop_front() {
                Some(next) => return Ok(next),
                None => self.read_packet()?,
            }
        }
    }
}
