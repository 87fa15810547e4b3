//! Basses. Their saws are polynomial steps, which have no latency and need no table; what little
//! they alias at these pitches lies above the filter.

pub(crate) mod acid;
#[cfg(feature = "alloc")]
pub(crate) mod acid_line;
pub(crate) mod fm;
pub(crate) mod reese;
pub(crate) mod rolling;
pub(crate) mod sh101;
pub(crate) mod sub;
pub(crate) mod top;

/// Where a saw starts a note: just before its edge. From phase 0, a low note would speak 10 ms late.
const START_PHASE: f32 = 0.42;
