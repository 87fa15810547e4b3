use super::*;
use alloc::string::ToString;
use dsp_core::combinator::Gain;

#[test]
fn a_refused_source_comes_back_and_changes_nothing() {
    let (mut mixer, mut remote) = plain(1);
    let slow = Step { rate: SampleRate::MIN, ..Step::new(1.0) };
    let message = "the source runs at 8000 Hz; build it at 48000 Hz";
    assert_eq!(remote.play(MASTER, slow).unwrap_err().to_string(), message);
    let refused = remote.play(MASTER, Step::click(96_001)).unwrap_err();
    assert_eq!(refused.error(), &MixerError::TooMuchLatency(2.0));

    let first = remote.play(MASTER, Step::new(1.0)).unwrap();
    let refused = remote.swap(first, Step::click(9), 0.0).unwrap_err();
    assert_eq!(refused.error(), &MixerError::TooManySources(1));
    assert_eq!((settled(&mut mixer), mixer.latency_frames()), ([1.0; 2], 0));
    remote.stop(first, 0.0).unwrap();
    settled(&mut mixer);
    remote.play(MASTER, refused.into_inner()).unwrap();
    assert_eq!(sounding(&left(&mut mixer, 20)), [(9, 1.0)]);
}

#[test]
fn a_full_queue_empties_with_a_block_and_a_dropped_mixer_is_reported() {
    let (mut mixer, mut remote) = plain(2);
    let step = remote.play(MASTER, Playback::with_params(Step::new(1.0))).unwrap();
    assert!((0..1025).all(|_| remote.set_gain_db(step, 0.0).is_ok()));
    assert_eq!(remote.set_param(step, "level", 2.0), Err(MixerError::QueueFull));
    assert_eq!(remote.param(step, "level"), Some(1.0));
    let strip = remote.add_bus(Strip::new().with_gain_db(20.0)).unwrap_err().into_inner();
    let source = remote.play(MASTER, Step::new(2.0)).unwrap_err().into_inner();
    render(&mut mixer, 0);
    let bus = remote.add_bus(strip).unwrap();
    remote.play(bus, source).unwrap();
    assert_eq!(settled(&mut mixer), [21.0; 2]);

    drop(mixer);
    assert_eq!(remote.play(bus, Step::new(1.0)).unwrap_err().error(), &MixerError::Disconnected);
    assert!(!remote.is_playing(step));
}

#[test]
fn what_does_not_exist_or_fit_is_named() {
    let (_mixer, mut remote) = plain(2);
    let trim = |rate| Strip::new().with_insert("trim", Gain::new(rate, 1.0));
    let bus = remote.add_bus(trim(RATE)).unwrap();
    let step = remote.play(bus, Step::new(1.0)).unwrap();
    let error = remote.set_param(bus, "trim.gain_bd", 0.0).unwrap_err().to_string();
    assert_eq!(error, "unknown parameter `trim.gain_bd`; did you mean `trim.gain_db`?");
    assert_eq!(remote.set_param(step, "level", 0.0), Err(MixerError::NoParams));
    assert_eq!(remote.set_send(bus, MASTER, 0.0), Err(MixerError::UnknownSend));
    let error = remote.add_bus(trim(SampleRate::MIN)).unwrap_err().to_string();
    assert_eq!(error, "effects[0]: `trim` runs at 8000 Hz; build it at 48000 Hz");
    assert_eq!(remote.add_bus(late(96_001)).unwrap_err().error(), &MixerError::TooMuchLatency(2.0));

    let (mut small, mut other) = plain(1);
    for strip in [Strip::routed_to, Strip::ducked_by].map(|name| name(Strip::new(), bus)) {
        assert_eq!(other.add_bus(strip).unwrap_err().error(), &MixerError::UnknownBus);
    }
    assert_eq!(other.play(bus, Step::new(1.0)).unwrap_err().error(), &MixerError::UnknownBus);
    assert!([other.set_pan(bus, 0.0), other.stop(step, 0.0)].iter().all(Result::is_err));
    assert!(Mixer::with_master(RATE, 1, Strip::new().with_send(MASTER, 1.0)).is_err());
    assert!((1..Mixer::MAX_BUSES).all(|_| other.add_bus(Strip::new()).is_ok()));
    assert_eq!(other.add_bus(Strip::new()).unwrap_err().error(), &MixerError::TooManyBuses(128));
    render(&mut small, 1);
}
