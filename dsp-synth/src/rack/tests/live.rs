//! The remote.

extern crate std;

use super::*;
use dsp_core::testing::{assert_no_alloc, max_step};

fn live(slots: impl IntoIterator<Item = SlotConfig>) -> (Rack, Remote) {
    Rack::with_remote(RATE, &RackConfig::new(slots), &Registry::built_in(), Seed(0)).unwrap()
}

#[test]
fn a_swap_is_as_smooth_as_the_sounds_on_either_side() {
    let (mut rack, mut remote) = live([slot("sine", "env=off frq=100")]);
    let mut audio = left(&mut rack, 0.1025);
    let usual = max_step(&audio[2_400..]);
    for config in
        [slot("sine", "env=off frq=70"), SlotConfig::default(), slot("sine", "env=off frq=90")]
    {
        remote.load(0, config).unwrap();
        audio.extend(left(&mut rack, 0.1025));
    }
    assert!(max_step(&audio) < 1.7 * usual, "{} against {usual}", max_step(&audio));
    assert_near(spectrum(&mut rack).peak_hz(50.0..200.0), 90.0, 0.01);
}

#[test]
fn swaps_from_another_thread_neither_allocate_nor_free_on_the_audio_thread() {
    let (mut rack, mut remote) = live([slot("sine", "env=off")]);
    let interface = std::thread::spawn(move || {
        let names: Vec<_> =
            remote.registry().iter().map(|metadata| metadata.name.clone()).collect();
        for name in names.iter().rev() {
            remote.set_generator(0, name).unwrap();
            remote.set(0, Setting::Control(Control::Frequency, 330.0)).unwrap();
        }
    });
    let mut render = || rack.render(&mut [0.0; 128], &mut [0.0; 128]);
    assert_no_alloc(|| {
        while !interface.is_finished() {
            render();
            std::thread::yield_now();
        }
        (0..400).for_each(|_| render());
    });
    interface.join().unwrap();
    assert!(spectrum(&mut rack).worst_alias_db(&[330.0], 20e3) < -90.0);
    assert_near(spectrum(&mut rack).peak_hz(50.0..20e3), 330.0, 0.01);
}

#[test]
fn a_held_key_carries_over_a_swap_and_can_still_be_released() {
    let (mut rack, mut remote) = live([slot("saw", "env=midi dec=10")]);
    remote.midi(&[0x90, 69, 100]).unwrap();
    left(&mut rack, 0.1);
    remote.set_generator(0, "sine").unwrap();
    left(&mut rack, 0.1);
    let held = spectrum(&mut rack);
    assert!(held.tone_db(440.0) > -30.0 && held.tone_db(880.0) < -100.0);
    remote.midi(&[0x80, 69, 0]).unwrap();
    left(&mut rack, 2.0);
    assert!(rack.is_idle());
}

#[test]
fn the_saved_config_plays_as_the_live_rack_does() {
    let (mut rack, mut remote) = live([slot("saw", "clock=x4")]);
    remote.set_generator(0, "modal").unwrap();
    remote.set_generator(5, "chaos").unwrap();
    remote.set_tempo(dsp_core::music::Tempo::MAX).unwrap();
    remote.set_gain_db(-3.0).unwrap();
    for setting in [
        Setting::Control(Control::Custom(0), 2.2),
        Setting::Control(Control::Cutoff, 1e9),
        Setting::Control(Control::Decay, f32::NAN),
        Setting::Filter(FilterType::Notch),
        Setting::Pan(-7.0),
        Setting::Reverb(0.5),
    ] {
        remote.set(0, setting).unwrap();
    }
    let shown: Vec<_> = remote.settings(0).collect();
    assert!(shown.contains(&Setting::Control(Control::Custom(0), 2.0)));
    assert!(shown.contains(&Setting::Clock(ClockRate::X4)) && shown.contains(&Setting::Pan(-1.0)));
    left(&mut rack, 0.1);
    rack.reset();
    let mut saved = Rack::new(RATE, remote.config(), &Registry::built_in(), Seed(0)).unwrap();
    assert!(render_stereo(&mut rack, 0.3) == render_stereo(&mut saved, 0.3));
}

#[test]
fn a_change_that_fails_says_why_and_leaves_the_config() {
    let (rack, mut remote) = live([slot("saw", "")]);
    let before = remote.config().clone();
    assert_eq!(remote.set(8, Setting::Mute(true)), Err(RemoteError::NoSuchSlot(8)));
    assert!(matches!(remote.set_generator(0, "kazoo"), Err(RemoteError::Config(_))));
    while remote.midi(&[0xf8]).is_ok() {}
    assert_eq!(remote.set_generator(0, "sine"), Err(RemoteError::Full));
    drop(rack);
    assert_eq!(remote.set(0, Setting::Mute(true)), Err(RemoteError::Disconnected));
    assert_eq!(remote.config(), &before);
}
