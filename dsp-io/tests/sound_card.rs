//! Plays through real ALSA, into its `file` device on top of its `null` device.
//!
//! ALSA takes its config from the environment, so each test runs itself again as a child.
#![cfg(target_os = "linux")]

use dsp_core::testing::render_stereo;
use dsp_core::{oscillator::Oscillator, prelude::*};
use dsp_io::playback::{Device, Error};
use std::{env, fs, process::Command, thread};

const CHILD: &str = "DSPKIT_TEST_CARD";

/// Runs `play` with `pcm` as the default device, and returns the bytes that reached the PCM
/// `tape`. It returns `None` in the child.
fn record(pcm: &str, play: impl FnOnce()) -> Option<Vec<u8>> {
    if env::var_os(CHILD).is_some() {
        play();
        return None;
    }
    let folder = tempfile::tempdir().unwrap();
    let tape = "pcm.tape { type file file tape.raw format raw slave.pcm { type null } }";
    fs::write(folder.path().join("alsa.conf"), format!("{tape}\npcm.default {pcm}\n")).unwrap();
    let child = Command::new(env::current_exe().unwrap())
        .args(["--exact", thread::current().name().unwrap()])
        .current_dir(&folder)
        .env("ALSA_CONFIG_PATH", folder.path().join("alsa.conf"))
        .env(CHILD, "1")
        .output()
        .unwrap();
    let log = String::from_utf8_lossy(&child.stdout);
    assert!(child.status.success() && log.contains("1 passed"), "{log}");
    Some(fs::read(folder.path().join("tape.raw")).unwrap_or_default())
}

fn tone(rate: SampleRate) -> impl StereoSource + Send {
    Oscillator::saw(rate, 220.0).gain(0.5).take(0.25).pan(0.5)
}

fn interleaved_tone(rate_hz: u32) -> Vec<f32> {
    let [left, right] = render_stereo(&mut tone(SampleRate::new(rate_hz).unwrap()), 0.25);
    left.into_iter().zip(right).flat_map(<[f32; 2]>::from).collect()
}

/// Checks a tape of interleaved floats against the tone, after which it must be silent.
fn assert_is_tone(tape: &[u8], rate_hz: u32) {
    let expected = interleaved_tone(rate_hz);
    let heard: Vec<_> = tape.as_chunks().0.iter().copied().map(f32::from_ne_bytes).collect();
    assert!(heard[..expected.len()] == expected);
    assert!(heard[expected.len()..].iter().all(|&x| x == 0.0));
}

#[test]
fn a_source_reaches_the_card_bit_for_bit() {
    let play = || {
        let device = Device::open().unwrap();
        assert_eq!((device.sample_rate().get(), device.channels()), (48_000, 2));
        device.play(tone(device.sample_rate())).unwrap().wait().unwrap();
    };
    record("tape", play).inspect(|tape| assert_is_tone(tape, 48_000));
}

#[test]
fn queued_blocks_reach_the_card_bit_for_bit_at_another_rate_than_its_own() {
    let play = || {
        let rate = SampleRate::new(22_050).unwrap();
        let mut queue = Device::open().unwrap().queue(rate).unwrap();
        let [left, right] = render_stereo(&mut tone(rate), 0.25);
        for block in left.chunks(1000).zip(right.chunks(1000)) {
            queue.write(block.into()).unwrap();
        }
        assert_eq!(queue.finish().unwrap().dropouts, 0);
    };
    record("tape", play).inspect(|tape| assert_is_tone(tape, 22_050));
}

#[test]
fn a_card_that_takes_no_floats_gets_integers() {
    let play = || {
        let device = Device::open().unwrap();
        device.play(tone(device.sample_rate())).unwrap().wait().unwrap();
    };
    let integers = "{ type linear slave { format S32 pcm { type null } } }";
    let card = format!("{{ type file file tape.raw format raw slave.pcm {integers} }}");
    let Some(tape) = record(&card, play) else { return };
    let heard: Vec<_> = tape.as_chunks().0.iter().copied().map(i32::from_ne_bytes).collect();
    let expected = interleaved_tone(48_000).into_iter().map(|x| (x * 2_f32.powi(31)) as i32);
    assert!(heard.into_iter().take(expected.len()).eq(expected));
}

#[test]
fn an_endless_source_can_be_stopped() {
    record("{ type null }", || {
        let device = Device::open().unwrap();
        let stream = device.play(Oscillator::saw(device.sample_rate(), 55.0).stereo()).unwrap();
        assert!(!stream.is_finished());
        stream.stop().unwrap();
    });
}

#[test]
fn without_a_card_the_error_says_what_to_do() {
    record("nothing", || {
        let error = Device::open().unwrap_err();
        assert!(matches!(error, Error::Unavailable { .. }));
        assert!(error.to_string().contains("connect one"), "{error}");
    });
}
