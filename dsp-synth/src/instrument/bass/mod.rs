//! Basses. Their saws are polynomial steps, which have no latency and need no table; what little
//! they alias at these pitches lies above the filter.

pub(super) mod acid;
pub(super) mod fm;
pub(super) mod reese;
pub(super) mod rolling;
pub(super) mod sh101;
pub(super) mod sub;
pub(super) mod top;

/// Where a saw starts a note: just before its edge. From phase 0, a low note would speak 10 ms late.
const START_PHASE: f32 = 0.42;
