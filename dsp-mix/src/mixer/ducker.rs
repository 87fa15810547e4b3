//! Turns a bus down while another sounds.

use super::cell::cell_frames;
use dsp_core::{SampleRate, math, units};

#[derive(Clone, Copy, Debug)]
pub(super) struct DuckShape {
    pub(super) depth_db: f32,
    pub(super) threshold_db: f32,
    pub(super) attack_s: f32,
    pub(super) hold_s: f32,
    pub(super) release_s: f32,
}

impl DuckShape {
    /// Suits music under speech: the hold spans the gaps between words.
    pub(super) const DEFAULT: Self =
        Self { depth_db: 12.0, threshold_db: -40.0, attack_s: 0.03, hold_s: 0.2, release_s: 0.5 };
}

/// Moves on a straight line in decibels, one step a cell.
#[derive(Debug)]
pub(super) struct Ducker {
    /// The share of a cell that one frame is.
    frame_share: f32,
    depth_db: f32,
    threshold: f32,
    attack_step: f32,
    release_step: f32,
    hold_cells: u32,
    held_cells_left: u32,
    /// From 0 at rest to 1 at the full depth.
    dip: f32,
    /// The gains at the start and the end of this cell.
    ramp: [f32; 2],
}

impl Ducker {
    pub(super) fn new(rate: SampleRate, shape: DuckShape) -> Self {
        let cell = cell_frames(rate) as f32;
        let cells = |seconds: f32| seconds * rate.hz() / cell;
        Self {
            frame_share: 1.0 / cell,
            depth_db: shape.depth_db,
            threshold: units::db_to_gain(shape.threshold_db),
            attack_step: 1.0 / cells(shape.attack_s),
            release_step: 1.0 / cells(shape.release_s),
            hold_cells: cells(shape.hold_s) as u32 + 1,
            held_cells_left: 0,
            dip: 0.0,
            ramp: [1.0; 2],
        }
    }

    pub(super) fn reset(&mut self) {
        (self.held_cells_left, self.dip, self.ramp) = (0, 0.0, [1.0; 2]);
    }

    pub(super) fn reduction_db(&self) -> f32 {
        self.dip * self.depth_db
    }

    /// Plans the next cell from the key's peak in the last.
    pub(super) fn begin_cell(&mut self, key_peak: f32) {
        let held = self.held_cells_left.saturating_sub(1);
        self.held_cells_left = if key_peak > self.threshold { self.hold_cells } else { held };
        let step = if self.held_cells_left > 0 { self.attack_step } else { -self.release_step };
        self.dip = math::clamp(self.dip + step, 0.0, 1.0);
        let gain = if self.dip > 0.0 { units::db_to_gain(-self.reduction_db()) } else { 1.0 };
        self.ramp = [self.ramp[1], gain];
    }

    /// Multiplies frames that begin `offset` into the cell.
    #[inline(always)]
    pub(super) fn process(&self, side: &mut [f32], offset: usize) {
        let [from, to] = self.ramp;
        if self.ramp != [1.0; 2] {
            for (frame, x) in (offset as i32 + 1..).zip(side) {
                *x *= math::lerp(from, to, frame as f32 * self.frame_share);
            }
        }
    }
}
