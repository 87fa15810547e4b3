//! Markers that let one function take both mono and stereo processors.

/// Marks what a trait does for a mono processor. The compiler infers it.
#[derive(Debug)]
pub enum MonoLayout {}

/// Marks what a trait does for a stereo processor. The compiler infers it.
#[derive(Debug)]
pub enum StereoLayout {}
