//! The bytes of a Standard MIDI File, as events in ticks.
//!
//! Against the standard, running status lasts through meta and system events, as real files
//! expect. `midly` ends such a track there, which is why it is not used. What else common
//! players accept is read too, with a warning.

use super::{Error, Message, clock::Timing, is_midi, meta};

pub(super) enum Item<'a> {
    Channel(u8, Message),
    /// Microseconds a beat.
    Tempo(u32),
    Meta(u8, &'a [u8]),
}

pub(super) struct Track<'a> {
    pub(super) items: Vec<(u64, Item<'a>)>,
    pub(super) end_tick: u64,
}

pub(super) struct File<'a> {
    pub(super) format: u16,
    pub(super) timing: Timing,
    pub(super) tracks: Vec<Track<'a>>,
    pub(super) warnings: Vec<String>,
}

const TRACK_ID: &[u8] = b"MTrk";
const END_OF_TRACK: [u8; 3] = [meta::STATUS, meta::END_OF_TRACK, 0];
/// As many as the header can count.
const MAX_TRACKS: usize = 65_535;

/// The first place of each kind of flaw, and how often it occurs.
#[derive(Default)]
struct Flaws(Vec<(Problem, String, usize)>);

impl Flaws {
    fn note(&mut self, problem: Problem, track: usize, at: usize) {
        match self.0.iter_mut().find(|flaw| flaw.0 == problem) {
            Some((.., count)) => *count += 1,
            None => self.0.push((problem, format!("track {}, byte {at}", track + 1), 1)),
        }
    }

    fn into_warnings(self) -> Vec<String> {
        let warning = |(problem, place, count)| match count {
            1 => format!("{place}: {problem}"),
            _ => format!("{place}: {problem} ({count} times in all)"),
        };
        self.0.into_iter().map(warning).collect()
    }
}

pub(super) fn file(bytes: &[u8]) -> Result<File<'_>, Error> {
    let start = bytes.windows(4).position(|id| id == b"MThd").filter(|_| is_midi(bytes));
    let Some(start) = start else {
        return Err(Error::new(match bytes {
            [] => "it is empty",
            _ => "it is not a MIDI file, which starts with `MThd`",
        }));
    };
    let Some(&[_, _, _, _, a, b, c, d, ref header @ ..]) = bytes.get(start..start + 14) else {
        return Err(Error::new("its header is cut short"));
    };
    let [format, count] = [0, 2].map(|i| u16::from_be_bytes([header[i], header[i + 1]]));
    if format > 2 {
        return Err(Error::new(format!("its format is {format}; only 0, 1 and 2 exist")));
    }
    let timing = Timing::decode([header[4], header[5]]).map_err(Error::new)?;

    let (mut tracks, mut flaws) = (Vec::new(), Flaws::default());
    let mut at = start.saturating_add(8).saturating_add(u32::from_be_bytes([a, b, c, d]) as usize);
    if !(start + 14..bytes.len()).contains(&at) || bytes[start + 14..].starts_with(TRACK_ID) {
        at = start + 14;
    }
    while tracks.len() < MAX_TRACKS
        && let Some((chunk, stated_end)) = next_track(bytes, at)
    {
        let index = tracks.len();
        let mut flaw = |problem, at| flaws.note(problem, index, at);
        // A length is believed if the track, the file or the room before the next track ends there.
        let is_believed = bytes.get(..stated_end).is_some_and(|to_end| {
            let after = &bytes[stated_end..];
            after.is_empty()
                || after.starts_with(TRACK_ID)
                || to_end[chunk..].ends_with(&END_OF_TRACK)
        });
        let end = if is_believed { stated_end } else { find(bytes, chunk).unwrap_or(bytes.len()) };
        let (mut reader, mut read) =
            (Reader { bytes: &bytes[..end], at: chunk }, Track { items: Vec::new(), end_tick: 0 });
        match track(&mut reader, &mut read, &mut flaw) {
            Err(problem) => flaw(problem, reader.at),
            Ok(false) if !is_believed && end == bytes.len() => flaw(CUT, end),
            Ok(_) if !is_believed && stated_end != end => {
                flaw("its stated length is wrong", chunk - 4)
            }
            Ok(_) => {}
        }
        tracks.push(read);
        at = end;
    }
    let mut warnings = flaws.into_warnings();
    match warnings.first() {
        _ if tracks.is_empty() => return Err(Error::new("it has no tracks")),
        Some(first) if tracks.iter().all(|track| track.items.is_empty()) => {
            return Err(Error::new(first));
        }
        _ => {}
    }
    if tracks.len() != usize::from(count) {
        warnings.push(format!("its header counts {count} tracks, and it holds {}", tracks.len()));
    }
    Ok(File { format, timing, tracks, warnings })
}

fn find(bytes: &[u8], from: usize) -> Option<usize> {
    bytes[from..].windows(4).position(|id| id == TRACK_ID).map(|at| from + at)
}

/// The start and the stated end of the next track. The standard has readers skip other chunks.
fn next_track(bytes: &[u8], from: usize) -> Option<(usize, usize)> {
    let chunk = |at: usize| {
        let length = u32::from_be_bytes(*bytes.get(at.checked_add(4)?..)?.first_chunk()?);
        Some((at + 8, (at + 8).saturating_add(length as usize)))
    };
    let mut at = from;
    while let Some((_, end)) = chunk(at).filter(|_| bytes[at].is_ascii_alphabetic()) {
        if bytes[at..].starts_with(TRACK_ID) {
            return chunk(at);
        }
        at = end;
    }
    chunk(find(bytes, if at == bytes.len() { at } else { from })?)
}

type Problem = &'static str;

const CUT: Problem = "the track is cut short; what it holds was read";

/// Reads as far as it can, and returns whether that was to an End of Track.
fn track<'a>(
    reader: &mut Reader<'a>,
    Track { items, end_tick }: &mut Track<'a>,
    flaw: &mut impl FnMut(Problem, usize),
) -> Result<bool, Problem> {
    let mut running_status = None;
    while reader.at < reader.bytes.len() {
        let tick = *end_tick + u64::from(reader.number()?);
        let status = match reader.bytes.get(reader.at) {
            Some(0..0x80) => running_status.ok_or(
                "data comes before any status byte; the rest of the track was passed over",
            )?,
            _ => reader.array::<1>()?[0],
        };
        match status {
            meta::STATUS => match (reader.array::<1>()?[0], reader.counted()?) {
                (meta::END_OF_TRACK, _) => {
                    *end_tick = tick;
                    return Ok(true);
                }
                (meta::TEMPO, [] | [_] | [_, _] | [0, 0, 0, ..]) => {
                    flaw("a tempo gives a beat no length, and was passed over", reader.at);
                }
                (meta::TEMPO, &[a, b, c, ..]) => {
                    items.push((tick, Item::Tempo(u32::from_be_bytes([0, a, b, c]))));
                }
                (kind, data) => items.push((tick, Item::Meta(kind, data))),
            },
            // System exclusive, then system messages that belong on a wire but stray into files.
            0xf0 | 0xf7 => _ = reader.counted()?,
            0xf1 | 0xf3 => _ = reader.take(1)?,
            0xf2 => _ = reader.take(2)?,
            0xf4.. => {}
            _ => {
                running_status = Some(status);
                let data = reader.take(dsp_core::event::MidiMessage::data_len(status))?;
                if !data.is_ascii() {
                    flaw("a message holds a value above 127, which was read as 127", reader.at);
                }
                let data = [data[0], data.get(1).copied().unwrap_or(0)].map(|byte| byte.min(127));
                items.push((tick, Item::Channel(status & 0xf, Message::decode(status, data))));
            }
        }
        *end_tick = tick;
    }
    Ok(false)
}

/// A place in the file, which is cut off at the end of the present chunk.
struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], Problem> {
        let taken = self.bytes[self.at..].get(..count).ok_or(CUT)?;
        self.at += count;
        Ok(taken)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], Problem> {
        self.take(N).map(|bytes| std::array::from_fn(|i| bytes[i]))
    }

    /// A variable-length quantity: seven bits a byte, with the top bit set on all but the last.
    fn number(&mut self) -> Result<u32, Problem> {
        let mut number = 0;
        for _ in 0..4 {
            let [byte] = self.array()?;
            number = number << 7 | u32::from(byte & 0x7f);
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err("a time or length runs past four bytes; the rest of the track was passed over")
    }

    fn counted(&mut self) -> Result<&'a [u8], Problem> {
        let count = self.number()?;
        self.take(count as usize)
    }
}
