//! Where the slots meet: the echo and reverb returns, inserts, a fader, a DC blocker and a limiter.

use super::{CEILING, GAIN_DB, RackConfig};
use dsp_core::block::{self, CHUNK};
use dsp_core::combinator::{Chain, DualMono};
use dsp_core::{
    config::ConfigError, music::Tempo, param::Parameters, param_table, prelude::*, units,
};
use dsp_core::{delay::Echo, dynamics::Limiter, filter::DcBlocker, reverb::Reverb};
use dsp_mix::{EffectCatalog, Fader, Inserts, StereoBuffer};

#[derive(Default)]
pub(super) struct Buses {
    pub(super) dry: StereoBuffer<CHUNK>,
    pub(super) echo: StereoBuffer<CHUNK>,
    pub(super) reverb: StereoBuffer<CHUNK>,
}

/// One part of a rack's mix. All the parts sum to the mix wherever its last limiter is at rest,
/// unless the rack's own effects distort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stem {
    /// A slot, counted from 0, without its echo and reverb.
    Slot(usize),
    /// The echo and reverb of all slots. The reverb's modulation waits while it is silent, so
    /// one for each slot would not sum to that of the mix.
    Returns,
}

pub(super) struct MasterFader(Fader);

impl MasterFader {
    fn set_gain_db(&mut self, gain_db: f32) {
        self.0.set_gain_db(gain_db);
    }
}

param_table! {
    impl MasterFader, self;

    /// The master fader.
    gain_db in -96.0..=24.0 = 0.0 => self.0.gain_db();
}

pub(super) struct Master {
    /// What is heard, if not the whole mix.
    pub(super) stem: Option<Stem>,
    echo: Echo,
    echo_beats: f64,
    reverb: Reverb,
    /// In the order of [`RackConfig::CHAINS`].
    chains: [Inserts; 3],
    /// Lines the dry sound up with the returns.
    dry_delay: Inserts,
    fader: MasterFader,
    /// A resonant filter and a sum of slots can pass the generators' own limiters, and an envelope
    /// in step with a low note makes DC anew.
    safety: Chain<DualMono<DcBlocker>, Limiter>,
}

impl Master {
    pub(super) fn new(
        rate: SampleRate,
        tempo: Tempo,
        config: &RackConfig,
        effects: &EffectCatalog,
        seed: Seed,
    ) -> Result<Self, ConfigError> {
        let RackConfig { echo, reverb, gain_db, .. } = *config;
        let [own, after_echo, after_reverb] = [0, 1, 2].map(|chain| {
            config.with_chain(chain, |configs| {
                Inserts::build(rate, configs, effects, seed.stream(chain as u64))
            })
        });
        let (after_echo, after_reverb) = (after_echo?, after_reverb?);
        let latency = after_echo.latency_frames().max(after_reverb.latency_frames());
        let limiter = Limiter::new(rate, units::gain_to_db(CEILING));
        Ok(Self {
            stem: None,
            echo: Echo::synced(rate, tempo, echo.beats)
                .with_max_time_s(Tempo::MIN.seconds(echo.beats) as f32)
                .with_feedback(echo.feedback)
                .with_ping_pong(true)
                .with_mix(1.0),
            echo_beats: echo.beats,
            reverb: Reverb::new(rate, reverb.decay_s).with_damping(reverb.damping).with_mix(1.0),
            chains: [own?, after_echo.padded_to(latency), after_reverb.padded_to(latency)],
            dry_delay: Inserts::new(rate).padded_to(latency),
            fader: MasterFader(Fader::new(rate, GAIN_DB).with_gain_db(gain_db)),
            safety: DcBlocker::new(rate).dual_mono().then(limiter),
        })
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = (&str, &dyn Parameters)> {
        let chains = RackConfig::CHAINS.into_iter().zip(self.chains.iter().map(|chain| chain as _));
        [(RackConfig::CHAINS[0], &self.fader as _)].into_iter().chain(chains)
    }

    pub(super) fn parts_mut(&mut self) -> impl Iterator<Item = &mut dyn Parameters> {
        [&mut self.fader as _].into_iter().chain(self.chains.iter_mut().map(|chain| chain as _))
    }

    pub(super) fn set_tempo(&mut self, tempo: Tempo) {
        self.echo.set_beats(tempo, self.echo_beats);
    }

    pub(super) fn reset(&mut self) {
        self.echo.reset();
        self.reverb.reset();
        self.chains.iter_mut().chain([&mut self.dry_delay]).for_each(Inserts::reset);
        self.fader.0.reset();
        self.safety.reset();
    }

    pub(super) fn is_idle(&self) -> bool {
        let mut chains = self.chains.iter().chain([&self.dry_delay]);
        self.echo.is_idle()
            && self.reverb.is_idle()
            && self.safety.is_idle()
            && chains.all(Inserts::is_idle)
    }

    pub(super) fn latency_frames(&self) -> usize {
        self.dry_delay.latency_frames()
            + self.chains[0].latency_frames()
            + self.safety.latency_frames()
    }

    /// Overwrites at most a chunk of the channels with the mix of the buses.
    pub(super) fn mix(&mut self, buses: &mut Buses, left: &mut [f32], right: &mut [f32]) {
        let (frames, [own, after_echo, after_reverb]) = (left.len(), &mut self.chains);
        match self.stem {
            Some(Stem::Slot(_)) => (buses.echo, buses.reverb) = Default::default(),
            Some(Stem::Returns) => buses.dry.clear(frames),
            None => {}
        }
        left.copy_from_slice(&buses.dry.0[0][..frames]);
        right.copy_from_slice(&buses.dry.0[1][..frames]);
        self.dry_delay.process(left, right);
        let sends: [(_, &mut dyn StereoEffect, _); 2] = [
            (&mut buses.echo, &mut self.echo, after_echo),
            (&mut buses.reverb, &mut self.reverb, after_reverb),
        ];
        for (bus, effect, inserts) in sends {
            let [bus_left, bus_right] = bus.first(frames);
            effect.process(bus_left, bus_right);
            inserts.process(bus_left, bus_right);
            block::add(left, bus_left);
            block::add(right, bus_right);
        }
        own.process(left, right);
        self.fader.0.multiply_stereo(left, right);
        self.safety.process(left, right);
    }
}
