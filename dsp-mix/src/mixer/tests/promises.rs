use super::*;
use alloc::sync::Arc;
use dsp_core::oscillator::{Oscillator, Waveform};
use dsp_core::{filter::Svf, testing::Conformance};

/// A mixer in which every part is at work, with the remote and the handles to play it.
struct Scene {
    mixer: Mixer,
    remote: MixerRemote,
    room: BusId,
    music: BusId,
    tone: SourceId,
}

impl Scene {
    fn new(rate: SampleRate) -> Self {
        let (mixer, mut remote) = Mixer::with_remote(rate, 4);
        let sine = |hz| Oscillator::new(rate, Waveform::Sine, hz).gain(0.2);
        let late = FrameDelay::new(rate, rate.frames(0.001) as usize);
        let room = remote.add_bus(Strip::new().with_insert("late", late)).unwrap();
        let speech = remote.add_bus(Strip::new().with_gain_db(-20.0)).unwrap();
        let strip = Strip::new().with_insert("svf", Svf::new(rate, 1500.0)).with_send(room, 0.5);
        let music = remote.add_bus(strip.ducked_by(speech).with_duck_attack_s(0.3)).unwrap();
        let tone = remote.play(music, Playback::new(sine(330.0)).with_fade_in_s(0.02)).unwrap();
        let hum = remote.play(speech, Playback::new(sine(200.0)).with_start_s(0.01)).unwrap();
        remote.set_pan(hum, 0.5).unwrap();
        let mut scene = Self { mixer, remote, room, music, tone };
        scene.reset();
        scene
    }
}

impl Processor for Scene {
    fn sample_rate(&self) -> SampleRate {
        self.mixer.sample_rate()
    }

    fn reset(&mut self) {
        self.mixer.reset();
    }

    fn is_idle(&self) -> bool {
        self.mixer.is_idle()
    }

    fn latency_frames(&self) -> usize {
        self.mixer.latency_frames()
    }
}

impl StereoSource for Scene {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.mixer.render(left, right);
    }
}

#[test]
fn it_keeps_the_five_promises() {
    Conformance::stereo_source(Scene::new)
        .control("bus gain", -20.0..=0.0, |s, x| s.remote.set_gain_db(s.music, x).unwrap())
        .control("bus pan", -0.5..=0.5, |s, x| s.remote.set_pan(s.music, x).unwrap())
        .control("source gain", -20.0..=0.0, |s, x| s.remote.set_gain_db(s.tone, x).unwrap())
        .control("source pan", -0.5..=0.5, |s, x| s.remote.set_pan(s.tone, x).unwrap())
        .control("send", 0.0..=1.0, |s, x| s.remote.set_send(s.music, s.room, x).unwrap())
        .control("cutoff", 200.0..=1500.0, |s, x| {
            s.remote.set_param(s.music, "svf.cutoff_hz", x).unwrap();
        })
        .event("mute", |s| s.remote.set_muted(s.room, true).unwrap())
        .event("pause", |s| s.remote.set_paused(s.tone, true).unwrap())
        .event("resume", |s| s.remote.set_paused(s.tone, false).unwrap())
        .event("stop", |s| s.remote.stop(s.tone, 0.03).unwrap())
        .check();
}

#[test]
fn another_thread_plays_thousands_and_each_is_heard_once() {
    const CLICKS: usize = 2000;
    let (mut mixer, mut remote) = plain(64);
    let game = std::thread::spawn(move || {
        let bus = remote.add_bus(late(7)).unwrap();
        for index in 0..CLICKS {
            let mut click = Step::click(index as u64 % 50);
            while let Err(refused) = remote.play(bus, click) {
                click = refused.into_inner();
                std::thread::yield_now();
            }
        }
    });
    let mut sum = 0.0;
    while !game.is_finished() || !mixer.is_idle() {
        sum += left(&mut mixer, 64).iter().sum::<f32>();
        std::thread::yield_now();
    }
    game.join().unwrap();
    assert_eq!(sum, CLICKS as f32);
}

#[test]
fn an_ended_source_is_freed_by_the_remote() {
    /// Its `Arc` tells whether it still exists.
    struct Watched(Step, #[expect(dead_code)] Arc<()>);
    impl Processor for Watched {
        fn sample_rate(&self) -> SampleRate {
            RATE
        }
        fn reset(&mut self) {}
        fn is_idle(&self) -> bool {
            false
        }
    }
    impl Source for Watched {
        fn render(&mut self, out: &mut [f32]) {
            self.0.render(out);
        }
    }
    let ((mut mixer, mut remote), token) = (plain(1), Arc::new(()));
    let source = remote.play(MASTER, Watched(Step::new(1.0), token.clone())).unwrap();
    remote.stop(source, 1.0).unwrap();
    assert_no_alloc(|| mixer.reset());
    assert_eq!(Arc::strong_count(&token), 2);
    remote.free_ended();
    assert_eq!(Arc::strong_count(&token), 1);
}
