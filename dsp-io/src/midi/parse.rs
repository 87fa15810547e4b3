//! The bytes of a Standard MIDI File, as events in ticks.
//!
//! Against the standard, running status lasts through meta and system events, as real files
//! expect. `midly` ends such a track there, which is why it is not used.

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
}

pub(super) fn file(bytes: &[u8]) -> Result<File<'_>, Error> {
    let start = bytes.windows(4).position(|id| id == b"MThd").filter(|_| is_midi(bytes));
    let Some(start) = start else {
        return Err(Error::new(match bytes {
            [] => "it is empty",
            _ => "it is not a MIDI file, which starts with `MThd`",
        }));
    };
    let mut reader = Reader { bytes, at: start };
    let header = reader.chunk().and_then(|(_, mut header)| header.array::<6>());
    let header = header.map_err(|_| Error::new("its header is cut short"))?;
    let [format, count] = [0, 2].map(|i| u16::from_be_bytes([header[i], header[i + 1]]));
    if format > 2 {
        return Err(Error::new(format!("its format is {format}; only 0, 1 and 2 exist")));
    }
    if count == 0 {
        return Err(Error::new("it has no tracks"));
    }
    let timing = Timing::decode([header[4], header[5]]).map_err(Error::new)?;

    let mut tracks = Vec::new();
    while tracks.len() < usize::from(count) {
        let place = format!("track {} of {count}", tracks.len() + 1);
        let cut_short = |_| Error::new(format!("it is cut short in {place}"));
        let (id, mut chunk) = reader.chunk().map_err(cut_short)?;
        // The standard has readers skip chunks of other kinds.
        if id == *b"MTrk" {
            let damaged = |at, problem| Error::new(format!("{place}, byte {at}: {problem}"));
            tracks.push(track(&mut chunk).map_err(|problem| damaged(chunk.at, problem))?);
        }
    }
    Ok(File { format, timing, tracks })
}

type Problem = &'static str;

fn track<'a>(reader: &mut Reader<'a>) -> Result<Track<'a>, Problem> {
    let (mut items, mut tick, mut running_status) = (Vec::new(), 0, None);
    while reader.at < reader.bytes.len() {
        tick += u64::from(reader.number()?);
        let status = match reader.bytes.get(reader.at) {
            Some(0..0x80) => running_status.ok_or("data comes before any status byte")?,
            _ => reader.array::<1>()?[0],
        };
        match status {
            meta::STATUS => match (reader.array::<1>()?[0], reader.counted()?) {
                (meta::END_OF_TRACK, _) => break,
                (meta::TEMPO, [] | [_] | [_, _]) => return Err("a tempo is cut short"),
                (meta::TEMPO, [0, 0, 0, ..]) => return Err("a tempo gives a beat no length"),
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
                    return Err("a message holds a value above 127");
                }
                let data = [data[0], data.get(1).copied().unwrap_or(0)];
                items.push((tick, Item::Channel(status & 0xf, Message::decode(status, data))));
            }
        }
    }
    Ok(Track { items, end_tick: tick })
}

/// A place in the file, which is cut off at the end of the present chunk.
struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], Problem> {
        let taken = self.bytes[self.at..].get(..count).ok_or("the track ends within an event")?;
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
        Err("a time or length runs past four bytes")
    }

    fn counted(&mut self) -> Result<&'a [u8], Problem> {
        let count = self.number()?;
        self.take(count as usize)
    }

    fn chunk(&mut self) -> Result<([u8; 4], Self), Problem> {
        let (id, length) = (self.array()?, u32::from_be_bytes(self.array()?));
        let at = self.at;
        self.take(length as usize)?;
        Ok((id, Self { bytes: &self.bytes[..self.at], at }))
    }
}
