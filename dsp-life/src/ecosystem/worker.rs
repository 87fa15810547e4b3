//! Hearing on another thread: audio goes out through one queue, and landscapes come back through
//! another.

use crate::Laws;
use dsp_core::block::CHUNK;
use dsp_psychoacoustics::{Landscape, Listener};
use rtrb::{Consumer, Producer, RingBuffer};

/// At least four seconds of audio at any rate.
const PACKETS: usize = 12_000;
const SNAPSHOTS: usize = 3;

/// A piece of the mix.
#[derive(Clone, Debug)]
struct Packet {
    /// Goes up at every break in the audio, after which the worker starts afresh.
    take: u32,
    harmonic_limit: u32,
    len: usize,
    samples: [f32; CHUNK],
}

/// The audio thread's ends of the queues.
#[derive(Debug)]
pub(super) struct Link {
    audio: Producer<Packet>,
    fresh: Consumer<(u32, Landscape)>,
    spent: Producer<Landscape>,
    landscape: Landscape,
    take: u32,
    /// Landscapes of earlier takes are from before a reset.
    first_take: u32,
}

impl Link {
    /// Both ends of the queues. The agents go by `landscape` until the worker has made another.
    pub(super) fn new(
        listener: Listener,
        landscape: &Landscape,
        laws: &Laws,
    ) -> (Self, HearingWorker) {
        let (audio, heard) = RingBuffer::new(PACKETS);
        let (made, fresh) = RingBuffer::new(SNAPSHOTS);
        let (mut spent, blank) = RingBuffer::new(SNAPSHOTS);
        for _ in 0..SNAPSHOTS {
            let _ = spent.push(landscape.clone());
        }
        let (landscape, harmonic_limit) = (landscape.clone(), laws.harmonic_limit);
        (
            Self { audio, fresh, spent, landscape, take: 0, first_take: 0 },
            HearingWorker {
                listener,
                heard,
                made,
                blank,
                take: 0,
                harmonic_limit,
                has_news: false,
            },
        )
    }

    pub(super) fn landscape(&self) -> &Landscape {
        &self.landscape
    }

    /// Applies the laws that need no new analysis.
    pub(super) fn obey(&mut self, laws: &Laws) {
        if self.landscape.mirror_weight() != laws.mirror_weight {
            self.landscape.set_mirror_weight(laws.mirror_weight);
        }
        if self.landscape.roughness_k() != laws.roughness_k {
            self.landscape.set_roughness_k(laws.roughness_k);
        }
    }

    /// Sends `audio`, and takes the newest landscape that has come back.
    pub(super) fn trade(&mut self, audio: &[f32], laws: &Laws) {
        for piece in audio.chunks(CHUNK) {
            let (harmonic_limit, mut samples) = (laws.harmonic_limit, [0.0; CHUNK]);
            samples[..piece.len()].copy_from_slice(piece);
            let packet = Packet { take: self.take, harmonic_limit, len: piece.len(), samples };
            if self.audio.push(packet).is_err() {
                self.take = self.take.saturating_add(1);
            }
        }
        while let Ok((take, mut landscape)) = self.fresh.pop() {
            if take >= self.first_take {
                core::mem::swap(&mut self.landscape, &mut landscape);
                self.obey(laws);
            }
            // The queue has room for every snapshot, so none is ever dropped here.
            let _ = self.spent.push(landscape);
        }
    }

    /// Goes back to `silence`, and has the worker start afresh.
    pub(super) fn reset(&mut self, silence: &Landscape) {
        self.take = self.take.saturating_add(1);
        self.first_take = self.take;
        self.landscape.clone_from(silence);
    }
}

/// Does an ecosystem's hearing on another thread. Made by
/// [`Ecosystem::detach_hearing`](crate::Ecosystem::detach_hearing).
///
/// It analyses every hop in order, and hands back landscapes without locks. If it is late, the
/// agents go by an older landscape and the sound goes on. If it is over four seconds late, audio
/// may be lost to it, and it starts afresh after the gap.
#[derive(Debug)]
#[must_use = "the agents hear nothing new unless the worker works"]
pub struct HearingWorker {
    listener: Listener,
    heard: Consumer<Packet>,
    made: Producer<(u32, Landscape)>,
    blank: Consumer<Landscape>,
    take: u32,
    harmonic_limit: u32,
    has_news: bool,
}

impl HearingWorker {
    /// Analyses the audio that is waiting, and returns how many hops that was.
    pub fn work(&mut self) -> usize {
        let mut hops = 0;
        for _ in 0..self.heard.slots() {
            let Ok(packet) = self.heard.pop() else { break };
            if packet.take != self.take {
                self.listener.reset();
                (self.take, self.has_news) = (packet.take, false);
            }
            if packet.harmonic_limit != self.harmonic_limit {
                self.harmonic_limit = packet.harmonic_limit;
                self.listener.set_harmonic_limit(packet.harmonic_limit);
            }
            let ended = self.listener.listen(&packet.samples[..packet.len]);
            self.has_news |= ended > 0;
            hops += ended;
        }
        if self.has_news
            && let Ok(mut snapshot) = self.blank.pop()
        {
            snapshot.clone_from(self.listener.landscape());
            self.has_news = self.made.push((self.take, snapshot)).is_err();
        }
        hops
    }

    /// Whether its ecosystem has been dropped, or has taken another worker.
    pub fn is_abandoned(&self) -> bool {
        self.heard.is_abandoned()
    }

    /// Works on a new thread, which ends when it is abandoned.
    ///
    /// # Errors
    /// If the system has no thread to give.
    #[cfg(feature = "std")]
    pub fn spawn(mut self) -> std::io::Result<std::thread::JoinHandle<()>> {
        std::thread::Builder::new().name("dsp-life hearing".into()).spawn(move || {
            while !self.is_abandoned() {
                // It polls, since waking it would cost the audio thread a system call.
                if self.work() == 0 {
                    std::thread::sleep(core::time::Duration::from_millis(2));
                }
            }
        })
    }
}
