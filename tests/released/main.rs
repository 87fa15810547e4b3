//! A user's program, written against release 0.1.0. It must always compile and pass.
//!
//! Add to it, but never mend it: if it breaks, so do users' programs. It uses nothing newer than
//! the release, and holds what `cargo-semver-checks` cannot see.

mod calls;
mod globs;
mod own_types;
mod shapes;

use dspkit::SampleRate;

fn rate() -> SampleRate {
    SampleRate::new(16_000).unwrap()
}
