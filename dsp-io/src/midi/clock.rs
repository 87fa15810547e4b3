//! Turns ticks into seconds.

/// The tempo until a file sets one: 120 BPM.
pub(super) const DEFAULT_BEAT_US: u32 = 500_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Timing {
    TicksPerBeat(u16),
    /// SMPTE time, on which tempo has no effect.
    TicksPerSecond(f64),
}

impl Timing {
    pub(super) fn decode(division: [u8; 2]) -> Result<Self, String> {
        let frames_per_s = match (division, -i16::from(division[0] as i8)) {
            ([0 | 0x80..=0xff, 0], _) => return Err("its header gives a tick no length".into()),
            ([0..0x80, _], _) => return Ok(Self::TicksPerBeat(u16::from_be_bytes(division))),
            (_, 29) => 30_000.0 / 1001.0,
            (_, rate @ (24 | 25 | 30)) => f64::from(rate),
            (_, rate) => return Err(format!("its SMPTE rate is {rate}, not 24, 25, 29 or 30")),
        };
        Ok(Self::TicksPerSecond(frames_per_s * f64::from(division[1])))
    }
}

/// Measures from the last change of tempo, so that rounding does not pile up event by event.
pub(super) struct Clock {
    timing: Timing,
    beat_us: u32,
    since_tick: u64,
    since_s: f64,
}

impl Clock {
    pub(super) fn new(timing: Timing, start_s: f64) -> Self {
        Self { timing, beat_us: DEFAULT_BEAT_US, since_tick: 0, since_s: start_s }
    }

    /// The time of a `tick` at or after the last change of tempo.
    pub(super) fn seconds(&self, tick: u64) -> f64 {
        let ticks = (tick - self.since_tick) as f64;
        self.since_s
            + match self.timing {
                Timing::TicksPerBeat(n) => ticks * f64::from(self.beat_us) / (1e6 * f64::from(n)),
                Timing::TicksPerSecond(rate) => ticks / rate,
            }
    }

    pub(super) fn set_tempo(&mut self, tick: u64, beat_us: u32) {
        *self = Self { beat_us, since_tick: tick, since_s: self.seconds(tick), ..*self };
    }
}
