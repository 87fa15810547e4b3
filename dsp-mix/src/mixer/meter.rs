//! Measures a bus on the audio thread, for a display on another.

use super::cell::cell_frames;
use alloc::sync::Arc;
use core::sync::atomic::{AtomicU32, Ordering};
use dsp_core::{SampleRate, block, math, units};

const FALL_DB_PER_S: f32 = 20.0;
const AVERAGE_S: f32 = 0.3;
const FLOOR_DB: f32 = -120.0;
const LANES: usize = 8;

/// What leaves a bus, after its fader. Each pair is left and right, and silence reads -120.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BusLevels {
    /// The sample peak in dBFS. It falls by 20 dB a second, so a slow display misses nothing.
    pub peak_db: [f32; 2],
    /// The RMS level in dBFS, with a time constant of 0.3 s. A full-scale sine reads -3.
    pub rms_db: [f32; 2],
    /// By how much the bus is being ducked: 0 or more.
    pub ducking_db: f32,
}

/// The bits of both peaks, both powers and the ducking.
#[derive(Debug, Default)]
pub(super) struct Readout([AtomicU32; 5]);

impl Readout {
    pub(super) fn levels(&self) -> BusLevels {
        let [peak_left, peak_right, power_left, power_right, ducking_db] =
            self.0.each_ref().map(|bits| f32::from_bits(bits.load(Ordering::Relaxed)));
        let db = |gain: f32| units::gain_to_db(gain).max(FLOOR_DB);
        BusLevels {
            peak_db: [peak_left, peak_right].map(db),
            rms_db: [power_left, power_right].map(libm::sqrtf).map(db),
            ducking_db,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Side {
    cell_peak: f32,
    cell_energy: f32,
    peak: f32,
    power: f32,
}

#[derive(Debug)]
pub(super) struct Meter {
    cell_frames: f32,
    sides: [Side; 2],
    /// What is left of a peak after a cell.
    fall: f32,
    /// The share of the way that the power goes in a cell.
    smoothing: f32,
    pub(super) readout: Arc<Readout>,
}

impl Meter {
    pub(super) fn new(rate: SampleRate) -> Self {
        let cell_frames = cell_frames(rate) as f32;
        let cell_s = cell_frames / rate.hz();
        Self {
            cell_frames,
            sides: Default::default(),
            fall: units::db_to_gain(-FALL_DB_PER_S * cell_s),
            smoothing: -libm::expm1f(-cell_s / AVERAGE_S),
            readout: Arc::default(),
        }
    }

    pub(super) fn reset(&mut self) {
        self.sides = Default::default();
    }

    #[inline(always)]
    pub(super) fn measure(&mut self, left: &[f32], right: &[f32]) {
        for (side, samples) in self.sides.iter_mut().zip([left, right]) {
            side.cell_peak = side.cell_peak.max(block::peak(samples));
            side.cell_energy += energy(samples);
        }
    }

    /// The peak of both sides in this cell so far.
    pub(super) fn cell_peak(&self) -> f32 {
        self.sides[0].cell_peak.max(self.sides[1].cell_peak)
    }

    pub(super) fn begin_cell(&mut self) {
        for side in &mut self.sides {
            let power = math::lerp(side.power, side.cell_energy / self.cell_frames, self.smoothing);
            let peak = side.cell_peak.max(side.peak * self.fall);
            let [peak, power] = [peak, power].map(math::sanitize);
            *side = Side { peak, power, ..Side::default() };
        }
    }

    pub(super) fn publish(&self, ducking_db: f32) {
        let [peak_left, peak_right] = self.sides.map(|side| side.peak.max(side.cell_peak));
        let values = [peak_left, peak_right, self.sides[0].power, self.sides[1].power, ducking_db];
        for (bits, value) in self.readout.0.iter().zip(values) {
            bits.store(value.to_bits(), Ordering::Relaxed);
        }
    }
}

/// The sum of squares, in lanes so that it vectorises.
#[inline(always)]
fn energy(samples: &[f32]) -> f32 {
    let (groups, rest) = samples.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for group in groups {
        sums.iter_mut().zip(group).for_each(|(sum, x)| *sum += x * x);
    }
    sums.into_iter().chain(rest.iter().map(|x| x * x)).sum()
}
