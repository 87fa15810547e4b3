//! Placement in the stereo field.
