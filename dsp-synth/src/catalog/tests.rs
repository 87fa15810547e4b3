use super::*;
use crate::{instrument::Sh101, play::Playable, struck::Modal};
use alloc::string::ToString;
use dsp_core::testing::{
    RATE, Spectrum, assert_near, assert_no_alloc, check_params, render_stereo,
};
use dsp_core::{block, event::NoteEvent, param::Parameters, prelude::*};

#[test]
fn every_instrument_sounds_and_turns_without_allocating_and_falls_silent() {
    let catalog = Catalog::built_in();
    for name in catalog.iter().map(|metadata| &metadata.name) {
        let mut instrument = catalog.build(name, RATE, Seed(1)).unwrap();
        let (mut left, mut right, mut peak) = ([0.0; 4800], [0.0; 4800], 0.0_f32);
        assert_no_alloc(|| {
            instrument.handle(NoteEvent::note_on(57.0, 0.9));
            for _ in 0..10 {
                instrument.render(&mut left, &mut right);
                peak = peak.max(block::peak(&left));
            }
            for index in 0..instrument.param_count() {
                instrument.set_param(index, instrument.param_info(index).unwrap().value_at(0.4));
            }
            instrument.handle(NoteEvent::all_sound_off());
            instrument.render(&mut left, &mut right);
        });
        assert!((0.002..2.0).contains(&peak), "{name} peaks at {peak}");
        assert_eq!(block::peak(&left[480..]), 0.0, "{name}");
    }
}

#[test]
fn every_table_is_sound_and_is_the_one_that_the_catalogue_gives() {
    let catalog = Catalog::built_in();
    for name in catalog.iter().map(|metadata| &metadata.name) {
        let build = || catalog.build_with_voices(name, RATE, Seed(1), 1).unwrap();
        check_params(build);
        let (listed, built) = (catalog.params(name).unwrap(), build());
        assert!(
            listed.iter().map(|info| info.key).eq(built.params().map(|info| info.key)),
            "{name}"
        );
        for (index, info) in listed.iter().enumerate() {
            assert_eq!(built.param(index), Some(info.default), "{name}.{}", info.key);
        }
    }
}

#[test]
fn every_released_spelling_finds_its_instrument() {
    let catalog = Catalog::built_in();
    for (typed, name) in [("kick808", "kick_808"), ("Kick-808", "kick_808"), ("tb303", "acid")] {
        assert_eq!(catalog.get(typed).map(|metadata| &*metadata.name), Some(name));
    }
    let error = catalog.build("karpus", RATE, Seed(0)).unwrap_err().to_string();
    assert_eq!(error, "instrument: unknown instrument `karpus`; did you mean `karplus`?");
}

#[test]
fn a_users_voice_plays_chords_in_tune() {
    let catalog = Catalog::new().with_instrument("bar", |rate| Modal::new(rate).with_modes(1));
    let mut bars = catalog.build("bar", RATE, Seed(1)).unwrap();
    [57.0, 69.0].into_iter().for_each(|pitch| bars.handle(NoteEvent::note_on(pitch, 1.0)));
    let spectrum = Spectrum::new(RATE, &render_stereo(&mut bars, 0.5)[0]);
    assert_near(spectrum.peak_hz(100.0..300.0), 220.0, 0.3);
    assert_near(spectrum.peak_hz(300.0..900.0), 440.0, 0.3);
}

#[test]
fn a_name_that_is_added_again_keeps_its_place() {
    let catalog = Catalog::built_in().with_instrument("SAW", Modal::new);
    assert_eq!(catalog.iter().len(), Catalog::built_in().iter().len());
    assert_eq!(catalog.next("sine").unwrap().name, "SAW");
}

#[test]
fn an_entry_with_a_knob_that_it_lacks_is_refused() {
    let entry = InstrumentEntry::new("bar", Modal::new).with_knob("tone", "TON", Sh101::CUTOFF_HZ);
    assert!(Catalog::new().add(entry).unwrap_err().problem().contains("`cutoff_hz`"));
}
