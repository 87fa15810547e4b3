//! Files spelled out byte by byte, and written ones read back by `midly`.

use super::*;
use dsp_core::{
    Seed,
    music::{Key, Mode, PitchClass, Tempo},
    testing::assert_near,
};

const PPQ_96: [u8; 2] = [0, 96];
/// Middle C for 96 ticks.
const NOTE: &[u8] = &[0, 0x90, 60, 100, 96, 0x80, 60, 0, 0, 0xff, 0x2f, 0];
/// 60 BPM from tick 48, in a track that ends at tick 144.
const SLOWING: &[u8] = &[48, 0xff, 0x51, 3, 0x0f, 0x42, 0x40, 96, 0xff, 0x2f, 0];

fn file(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let mut bytes =
        [&b"MThd\0\0\0\x06"[..], &[0, format, 0, tracks.len() as u8], &division].concat();
    for track in tracks {
        bytes.extend([&b"MTrk\0\0\0"[..], &[track.len() as u8], track].concat());
    }
    bytes
}

fn read(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Song {
    Song::from_bytes(&file(format, division, tracks)).unwrap()
}

fn spans(song: &Song) -> Vec<(u8, f64, f64)> {
    song.notes().iter().map(|note| (note.note, note.start_s, note.end_s)).collect()
}

#[test]
fn a_tempo_in_any_track_moves_all_and_the_longest_track_sets_the_length() {
    let song = read(1, PPQ_96, &[NOTE, SLOWING]);
    assert_eq!((spans(&song), song.seconds), (vec![(60, 0.0, 0.75)], 1.25));
    assert_eq!((song.bpm(), song.beat_at(0.75)), (60.0, 1.0));
}

#[test]
fn format_2_plays_its_tracks_in_turn_each_at_its_own_tempo() {
    let song = read(2, PPQ_96, &[SLOWING, NOTE]);
    assert_eq!((spans(&song), song.events[0].track), (vec![(60, 1.25, 1.75)], 1));
}

#[test]
fn smpte_time_ignores_the_tempo() {
    assert_near(read(1, [-25_i8 as u8, 40], &[NOTE, SLOWING]).seconds, 0.144, 1e-12);
    assert_near(read(0, [-29_i8 as u8, 4], &[NOTE]).seconds, 0.8008, 1e-12);
}

#[test]
fn running_status_survives_meta_events_and_velocity_0_releases() {
    let track = [0, 0x90, 60, 100, 0, 0xff, 3, 1, 0xc9, 96, 60, 0, 0, 0xf0, 1, 0xf7, 0, 62, 1];
    let song = read(0, PPQ_96, &[&track]);
    assert_eq!(spans(&song), [(60, 0.0, 0.5), (62, 0.5, 0.5)]);
    assert_eq!(song.track_names, ["É"]);
}

#[test]
fn a_riff_wrapper_alien_chunks_and_trailing_bytes_are_passed_over() {
    let plain = file(0, PPQ_96, &[NOTE]);
    let parts =
        [b"RIFF\0\0\0\0RMIDdata\0\0\0\0", &plain[..14], b"XFIH\0\0\0\x01x", &plain[14..], b"\x1a"];
    assert_eq!(Song::from_bytes(&parts.concat()), Song::from_bytes(&plain));
}

#[test]
fn a_broken_file_gets_its_cause() {
    for (bytes, cause) in [
        (vec![], "empty"),
        (b"RIFF\0\0\0\0WAVE".into(), "not a MIDI file"),
        (b"MThd\0\0".into(), "header is cut short"),
        (file(3, PPQ_96, &[NOTE]), "format is 3"),
        (file(1, PPQ_96, &[]), "no tracks"),
        (file(0, [0, 0], &[NOTE]), "a tick no length"),
        (file(0, [0x80, 1], &[NOTE]), "SMPTE rate is 128"),
        (file(0, PPQ_96, &[&[0, 60, 100]]), "track 1, byte 23: data comes before"),
        (file(0, PPQ_96, &[&[0, 0x90, 60]]), "cut short"),
        (file(0, PPQ_96, &[&[0x81; 5]]), "past four bytes"),
        (file(0, PPQ_96, &[&[0, 0xff, 0x51, 3, 0, 0, 0]]), "a beat no length"),
    ] {
        let message = Song::from_bytes(&bytes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn what_players_accept_is_read_with_one_warning() {
    let two = file(1, PPQ_96, &[NOTE, NOTE]);
    let with = |at: usize, byte| [&two[..at], &[byte], &two[at + 1..]].concat();
    for (bytes, warning) in [
        (with(25, 255), "above 127"),
        (with(11, 3), "counts 3 tracks"),
        (with(11, 1), "counts 1 tracks"),
        (with(21, 16), "track 1, byte 18: its stated length"),
        (with(21, 5), "track 1, byte 18: its stated length"),
        (with(41, 16), "track 2, byte 38: its stated length"),
        (two[..two.len() - 4].into(), "cut short"),
        (
            file(1, PPQ_96, &[NOTE, &[&[0, 0xff, 0x51, 3, 0, 0, 0], NOTE].concat()]),
            "a beat no length",
        ),
    ] {
        let song = Song::from_bytes(&bytes).unwrap();
        assert_eq!(spans(&song), [(60, 0.0, 0.5); 2], "{warning}");
        assert!(
            matches!(&song.warnings[..], [only] if only.contains(warning)),
            "{:?}",
            song.warnings
        );
    }
}

#[test]
fn presses_and_releases_pair_up_and_a_key_rises_when_its_last_note_ends() {
    const DOWN: [u8; 3] = [0x90, 60, 100];
    const UP: [u8; 3] = [0x80, 60, 0];
    const ALL_UP: [u8; 3] = [0xb0, 123, 0];
    type Steps<'a> = &'a [(u8, [u8; 3])];
    // Times are in beats of half a second: those of the notes, and of the releases that are played.
    let check = |tracks: &[Steps<'_>], notes: &[(f64, f64)], rises: &[f64]| {
        let bytes = |steps: &Steps<'_>| {
            steps.iter().flat_map(|&(wait, [a, b, c])| [wait, a, b, c]).collect()
        };
        let tracks: Vec<Vec<u8>> = tracks.iter().map(bytes).collect();
        let song = read(1, [0, 1], &tracks.iter().map(Vec::as_slice).collect::<Vec<_>>());
        assert_eq!(
            spans(&song),
            notes.iter().map(|&(a, b)| (60, a / 2.0, b / 2.0)).collect::<Vec<_>>()
        );
        let played =
            song.performance().into_iter().filter(|e| matches!(e.message, Message::NoteOff { .. }));
        assert_eq!(played.map(|event| 2.0 * event.time_s).collect::<Vec<_>>(), rises);
    };
    check(&[&[(0, DOWN), (1, DOWN), (1, UP), (1, UP)]], &[(0.0, 2.0), (1.0, 3.0)], &[3.0]);
    check(
        &[&[(0, DOWN), (1, DOWN), (1, UP), (1, DOWN), (1, UP)]],
        &[(0.0, 1.0), (1.0, 2.0), (3.0, 4.0)],
        &[2.0, 4.0],
    );
    check(&[&[(0, DOWN), (3, UP)], &[(1, DOWN), (1, UP)]], &[(0.0, 3.0), (1.0, 2.0)], &[3.0]);
    check(&[&[(1, DOWN), (1, UP)], &[(0, DOWN), (1, UP)]], &[(0.0, 1.0), (1.0, 2.0)], &[2.0]);
    check(&[&[(0, DOWN)], &[(1, UP), (5, UP)]], &[(0.0, 1.0)], &[1.0]);
    check(&[&[(0, DOWN), (1, ALL_UP), (1, UP)]], &[(0.0, 1.0)], &[]);
    check(
        &[&[(0, DOWN), (0, UP), (1, UP), (0, DOWN), (1, ALL_UP)]],
        &[(0.0, 0.0), (1.0, 1.0)],
        &[0.1, 1.1],
    );
}

#[test]
fn bars_follow_every_time_signature() {
    let signature = |wait, count, power| [wait, 0xff, 0x58, 4, count, power, 24, 8];
    let song =
        read(0, [0, 2], &[&[signature(0, 4, 2), signature(2, 4, 2), signature(16, 7, 3)].concat()]);
    assert!(song.bar_lines().take(6).eq([0.0, 1.0, 5.0, 9.0, 12.5, 16.0]));
    assert_eq!((song.pickup_beats(), read(0, PPQ_96, &[NOTE]).pickup_beats()), (Some(1.0), None));
}

#[test]
#[cfg(feature = "encodings")]
fn names_are_read_in_the_encodings_that_sequencers_write() {
    for (bytes, name) in [
        (&b"Bob\x92s"[..], "Bob’s"),
        (b"Fl\xfbte \xe0 bec", "Flûte à bec"),
        (b"Gr\xf6\xdfe", "Größe"),
        (b"\x83s\x83A\x83m", "ピアノ"),
        (b"\x8e\xe5\x90\xf9\x97\xa5", "主旋律"),
        (b"\xd4\xee\xf0\xf2\xe5\xef\xe8\xe0\xed\xee", "Фортепиано"),
    ] {
        assert_eq!(text::decode(bytes), name);
    }
}

fn sequence(key: Key) -> Sequence {
    let mut sequence = Sequence::new(Tempo::new(120.0).unwrap()).with_name("song").with_key(key);
    sequence.add_marker(4.0, "main").add_tempo(8.0, Tempo::new(60.0).unwrap());
    let bass = sequence.add_part("bass", 2).add_note(1.0..2.0, 33, 0).add_note(0.0..1.5, 33, 200);
    bass.add_message(3.0, Message::PitchBend(-0.5)).add_message(3.0, Message::Program(38));
    sequence.with_length_beats(400.0)
}

#[test]
fn a_written_sequence_reads_back_in_every_key() {
    for (tonic, mode) in (0..12).flat_map(|tonic| [(tonic, Mode::Major), (tonic, Mode::Minor)]) {
        let key = Key { tonic: PitchClass::new(tonic), mode };
        let song = Song::from_bytes(&sequence(key).to_bytes()).unwrap();
        assert_eq!((song.key, song.time_signature, song.seconds), (Some(key), Some((4, 4)), 396.0));
        assert_eq!(spans(&song), [(33, 0.0, 0.5), (33, 0.5, 1.0)]);
        assert_eq!(song.track_names, ["song", "bass"]);
        assert_eq!((song.markers[0].time_s, &*song.markers[0].label), (2.0, "main"));
        assert_eq!((song.events[4].channel, song.events[4].message), (2, Message::PitchBend(-0.5)));
    }
}

#[test]
fn a_strict_reader_takes_what_is_written() {
    use midly::{MetaMessage, Smf, TrackEventKind};
    let bytes = sequence("F minor".parse().unwrap()).to_bytes();
    let file = Smf::parse(&bytes).unwrap();
    let four_flats = TrackEventKind::Meta(MetaMessage::KeySignature(-4, true));
    assert!(file.tracks[0].iter().any(|event| event.kind == four_flats));
    let deltas: Vec<_> = file.tracks[1].iter().map(|event| event.delta.as_int()).collect();
    assert_eq!(deltas, [0, 0, 960, 0, 960, 960, 0, 397 * 960]);
}

#[test]
fn a_damaged_file_is_refused_or_read_in_order() {
    let (whole, mut rng) = (sequence("Am".parse().unwrap()).to_bytes(), Seed(5).rng());
    for _ in 0..20_000 {
        let mut bytes = whole.clone();
        for _ in 0..=rng.below(3) {
            bytes[rng.below(whole.len() as u32) as usize] = rng.bits() as u8;
        }
        if let Ok(song) = Song::from_bytes(&bytes) {
            assert!(song.events.iter().map(|event| event.time_s).chain([song.seconds]).is_sorted());
            assert!(song.seconds.is_finite() && song.bpm() > 0.0);
        }
    }
}
