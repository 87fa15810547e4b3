//! The two shapes of constructor that a catalogue takes.

use dsp_core::{SampleRate, Seed};

/// A function of a sample rate, or of a sample rate and a seed, such as `Fuzz::new`.
///
/// The compiler infers `Args`. A closure that calls a method of its argument must give the type:
/// `|rate: SampleRate| …`.
#[diagnostic::on_unimplemented(
    note = "give a `Fn(SampleRate) -> T` or a `Fn(SampleRate, Seed) -> T` that is `Send + Sync`"
)]
pub trait Constructor<Args>: Send + Sync + 'static {
    /// What it builds.
    type Output;

    /// Calls it, with the seed if it takes one.
    fn construct(&self, rate: SampleRate, seed: Seed) -> Self::Output;
}

impl<T, F: Fn(SampleRate) -> T + Send + Sync + 'static> Constructor<(SampleRate,)> for F {
    type Output = T;

    fn construct(&self, rate: SampleRate, _: Seed) -> T {
        self(rate)
    }
}

impl<T, F> Constructor<(SampleRate, Seed)> for F
where
    F: Fn(SampleRate, Seed) -> T + Send + Sync + 'static,
{
    type Output = T;

    fn construct(&self, rate: SampleRate, seed: Seed) -> T {
        self(rate, seed)
    }
}
