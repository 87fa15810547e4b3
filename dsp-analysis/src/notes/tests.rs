use super::*;

fn bars(chords: &[&[u8]]) -> Vec<PlayedNote> {
    let notes = chords.iter().zip(0..).flat_map(|(chord, bar)| {
        let start = 4.0 * f64::from(bar);
        chord.iter().map(move |&note| PlayedNote::new(start..start + 4.0, note))
    });
    notes.collect()
}

fn names(report: &NoteReport) -> String {
    let name = |chord: &Option<Chord>| chord.map_or("-".into(), |chord| chord.to_string());
    report.chords.iter().map(name).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_quality_is_named_in_any_inversion_and_rests_have_no_chord() {
    let notes = bars(&[
        &[52, 60, 67],
        &[45, 60, 64],
        &[43, 60, 62],
        &[47, 62, 65],
        &[],
        &[41, 57, 60, 64],
        &[38, 57, 60, 65],
        &[48, 62, 67],
    ]);
    assert_eq!(names(&NoteReport::of(&notes, 4.0)), "C Am Gsus Bdim - Fmaj7 Dm7 Csus");
}

#[test]
fn a_cadence_gives_its_key_in_all_twelve_transpositions() {
    let major: [&[u8]; 4] = [&[48, 64, 67], &[41, 57, 60], &[43, 59, 62], &[48, 64, 67]];
    let minor: [&[u8]; 4] = [&[48, 63, 67], &[41, 56, 60], &[43, 59, 62], &[48, 63, 67]];
    for (cadence, mode) in [(major, "major"), (minor, "minor")] {
        for up in 0..12 {
            let mut notes = bars(&cadence);
            notes.iter_mut().for_each(|played| played.note += up);
            let tonic = dsp_core::music::PitchClass::new(up.into());
            let key = NoteReport::of(&notes, 4.0).key.unwrap();
            assert_eq!(key.to_string(), format!("{tonic} {mode}"));
        }
    }
}

#[test]
fn copies_of_a_line_are_doublings_and_a_counter_melody_is_not() {
    let line = |track, late: f64, notes: [u8; 6]| {
        let starts = (0..).map(move |beat| f64::from(beat) + late);
        let note = move |(note, at)| PlayedNote::new(at..at + 0.5, note).with_part(track, 0);
        notes.into_iter().zip(starts).map(note)
    };
    let bass = [36, 39, 43, 36, 46, 41];
    let notes: Vec<PlayedNote> = (line(0, 0.0, bass))
        .chain(line(1, 0.0, [60, 62, 63, 67, 65, 60]))
        .chain(line(2, 0.02, bass.map(|note| note + 12)))
        .chain(line(3, 0.0, bass))
        .chain(line(4, 0.5, bass))
        .collect();
    let report = NoteReport::of(&notes, 4.0);
    let found: Vec<_> =
        report.doublings.iter().map(|d| (d.part, d.original, d.semitones)).collect();
    assert_eq!(found, [(2, 0, 12), (3, 0, 0)]);
    assert_eq!(
        (report.parts[1].notes, report.parts[1].lowest, report.parts[1].highest),
        (6, 60, 67)
    );
}

#[test]
fn drums_and_impossible_times_are_counted_but_make_no_harmony() {
    let times = [f64::NAN..1.0, 2.0..1.0, 1e300..f64::INFINITY, -9.0..-1.0];
    let mut notes = times.map(|beats| PlayedNote::new(beats, 255)).to_vec();
    notes.extend([36, 40, 43].map(|drum| PlayedNote::new(0.0..1.0, drum).with_part(0, 9)));
    let report = NoteReport::of(&notes, f64::NAN);
    assert_eq!((report.notes, report.key, report.chords.len()), (7, None, 0));
}
