//! FLAC, MP3, Vorbis, AAC, ALAC and ADPCM, by way of Symphonia.

use super::decoder::{Layout, Step};
use super::{Format, Problem, mpeg4};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions, well_known as codec};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, Track, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::packet::Packet;

/// The most silence that stands for one flaw, since a damaged timestamp can claim any length.
const MAX_GAP_FRAMES: u64 = 1 << 20;
/// Some Ogg muxers let timestamps stray by up to a Vorbis block.
const OGG_JITTER_FRAMES: u64 = 2_048;
/// Two of the longest ADTS frames.
const TAIL_BYTES: u64 = 1 << 14;

pub(super) struct Compressed {
    file: File,
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track_id: u32,
    format: Format,
    stated_frames: Option<u64>,
    /// The frames that the encoder added before and after the music.
    added: [Range<u64>; 2],
    /// Frames decoded so far, added or not.
    position: u64,
    /// The timestamp at which the last packet ended.
    next_timestamp: Option<i64>,
    /// A packet that waits while the gap before it is reported.
    waiting: Option<Packet>,
    last_packet: Box<[u8]>,
}

impl Compressed {
    pub(super) fn open(mut file: File, format: Format) -> Result<Self, Problem> {
        let edit_s = (format == Format::M4a).then(|| mpeg4::audible_s(&file)).flatten();
        // Symphonia reads nothing of a cut MPEG-4 file if it can see that it is cut.
        let source: Box<dyn MediaSource> = match format == Format::M4a && mpeg4::is_cut(&file) {
            true => Box::new(ReadOnlySource::new(file.try_clone()?)),
            false => Box::new(file.try_clone()?),
        };
        file.rewind()?;
        let stream = MediaSourceStream::new(source, Default::default());
        let reader = contained(|| {
            let (hint, options, tags) = Default::default();
            symphonia::default::get_probe().probe(&hint, stream, options, tags)
        });
        let reader = reader.map_err(|error| explain(error, format))?;
        let (track, decoder) = choose_track(&*reader, format)?;
        let params = decoder.codec_params();
        let format = match (format, params.codec) {
            (Format::Mp3, codec::CODEC_ID_FLAC) => Format::Flac,
            (Format::Mp3, codec::CODEC_ID_AAC) => Format::Aac,
            _ => format,
        };
        let frames = |seconds: f64| (seconds * f64::from(params.sample_rate.unwrap_or(0))).round();
        let (stated_frames, added) = match (format, edit_s, track.delay.zip(track.num_frames)) {
            (_, Some(edit_s), _) => {
                let [start, end] = [edit_s.start, edit_s.end].map(|s| frames(s) as u64);
                (edit_s.end.is_finite().then_some(end - start), [0..start, end..u64::MAX])
            }
            // What follows the padding is kept: it is another file, joined to this one.
            (Format::Mp3, _, Some((delay, len))) => {
                let end = u64::from(delay) + len;
                (Some(len), [0..delay.into(), end..end + u64::from(track.padding.unwrap_or(0))])
            }
            // Without an encoder's tag, Symphonia guesses the length from the bit rate.
            (Format::Mp3 | Format::Aac, ..) => (None, Default::default()),
            _ => (track.num_frames.filter(|&frames| frames > 0), Default::default()),
        };
        Ok(Self {
            file,
            track_id: track.id,
            reader,
            decoder,
            format,
            stated_frames,
            added,
            position: 0,
            next_timestamp: None,
            waiting: None,
            last_packet: Box::default(),
        })
    }

    pub(super) fn format(&self) -> Format {
        self.format
    }

    pub(super) fn stated_frames(&self) -> Option<u64> {
        self.stated_frames
    }

    pub(super) fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<Step, Problem> {
        if let Some(packet) = self.waiting.take() {
            return Ok(self.decode(packet, block));
        }
        loop {
            match contained(|| self.reader.next_packet()) {
                Ok(Some(packet)) if packet.track_id != self.track_id => {}
                Ok(Some(packet)) => {
                    let Some(lost) = self.frames_lost_before(&packet) else {
                        return Ok(self.decode(packet, block));
                    };
                    self.waiting = Some(packet);
                    return Ok(self.skip(lost));
                }
                Ok(None) => return Ok(Step::End { is_cut: self.ends_in_mid_packet()? }),
                // The next link of a chained Ogg stream.
                Err(Error::ResetRequired) => {
                    let (track, decoder) = choose_track(&*self.reader, self.format)?;
                    (self.track_id, self.decoder) = (track.id, decoder);
                    (self.stated_frames, self.next_timestamp) = (None, None);
                }
                Err(Error::IoError(error)) if error.raw_os_error().is_some() => {
                    return Err(error.into());
                }
                Err(_) => return Ok(Step::End { is_cut: true }),
            }
        }
    }

    /// FLAC and Ogg drop what fails its checksum, which shows only as a jump in the timestamps.
    fn frames_lost_before(&mut self, packet: &Packet) -> Option<u64> {
        let tolerance = match self.format {
            Format::Flac => 0,
            Format::Ogg => OGG_JITTER_FRAMES,
            _ => return None,
        };
        let lengths = [packet.trim_start, packet.dur, packet.trim_end].map(|len| len.get());
        let end = lengths.into_iter().fold(packet.pts.get(), i64::saturating_add_unsigned);
        let lost = packet.pts.get().saturating_sub(self.next_timestamp.replace(end)?);
        u64::try_from(lost).ok().filter(|&lost| lost > tolerance)
    }

    fn skip(&mut self, frames: u64) -> Step {
        let frames = frames.min(MAX_GAP_FRAMES);
        self.position += frames;
        Step::Damaged { frames: frames as usize }
    }

    fn decode(&mut self, packet: Packet, block: &mut Vec<Vec<f32>>) -> Step {
        let decoded = contained(|| {
            let audio = self.decoder.decode(&packet)?;
            audio.copy_to_vecs_planar(block);
            let speakers = match audio.spec().channels() {
                Channels::Positioned(positions) => positions.bits(),
                _ => 0,
            };
            Ok(Layout { rate_hz: audio.spec().rate(), channels: block.len(), speakers })
        });
        self.last_packet = packet.data;
        let Ok(layout) = decoded else { return self.skip(packet.dur.get()) };
        let len = block.first().map_or(0, Vec::len) as u64;
        let within = |frame: u64| frame.saturating_sub(self.position).min(len) as usize;
        for added in self.added.iter().rev() {
            for plane in block.iter_mut() {
                plane.drain(within(added.start)..within(added.end));
            }
        }
        self.position += len;
        Step::Audio(layout)
    }

    /// A bare stream states no length, so its only sign of a cut is a sync byte after the last
    /// whole packet.
    fn ends_in_mid_packet(&mut self) -> io::Result<bool> {
        if !matches!(self.format, Format::Mp3 | Format::Aac) || self.last_packet.is_empty() {
            return Ok(false);
        }
        let mut tail = Vec::new();
        self.file.seek(SeekFrom::Start(self.file.metadata()?.len().saturating_sub(TAIL_BYTES)))?;
        self.file.read_to_end(&mut tail)?;
        let len = self.last_packet.len();
        let last = tail.windows(len).rposition(|bytes| *bytes == *self.last_packet);
        Ok(last.is_some_and(|at| tail.get(at + len) == Some(&0xff)))
    }
}

fn choose_track(
    reader: &dyn FormatReader,
    format: Format,
) -> Result<(&Track, Box<dyn AudioDecoder>), Problem> {
    let no_sound = || Problem::NotAudio("a media file with no sound track of a known kind");
    let track = reader.default_track(TrackType::Audio).ok_or_else(no_sound)?;
    let params = track.codec_params.as_ref().and_then(|all| all.audio()).ok_or_else(no_sound)?;
    let codecs = symphonia::default::get_codecs();
    // Symphonia would trim an MP3 to a guessed length, so that is done here instead.
    let options = AudioDecoderOptions::default().gapless(params.codec != codec::CODEC_ID_MP3);
    match contained(|| codecs.make_audio_decoder(params, &options)) {
        Ok(decoder) => Ok((track, decoder)),
        Err(Error::Unsupported(_)) => Err(Problem::Unsupported(match params.codec {
            codec::CODEC_ID_AAC => "AAC other than mono or stereo AAC-LC".into(),
            codec::CODEC_ID_OPUS => "Opus".into(),
            codec::CODEC_ID_AC3 | codec::CODEC_ID_EAC3 => "AC-3".into(),
            codec::CODEC_ID_MP1 | codec::CODEC_ID_MP2 => "MPEG audio layer I or II".into(),
            _ => format!("the codec in this {format} file"),
        })),
        Err(error) => Err(explain(error, format)),
    }
}

fn explain(error: Error, format: Format) -> Problem {
    let why = match error {
        Error::IoError(error) if error.raw_os_error().is_some() => return error.into(),
        Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => match format {
            Format::M4a => "it is cut short, and its index is lost".into(),
            _ => "it ends before its audio begins".into(),
        },
        Error::Unsupported(why) if why.contains("moov") => {
            "it is cut short, and its index is lost".into()
        }
        Error::Unsupported(why) if why.contains("probe") => "no audio was found in it".into(),
        Error::DecodeError(why) | Error::Unsupported(why) | Error::LimitError(why) => why.into(),
        other => other.to_string(),
    };
    Problem::Malformed(format, why)
}

/// Turns a codec's panic on hostile bytes into an error.
fn contained<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(Error::DecodeError("it cannot be decoded")))
}
