//! Every kernel, defined once for the tables and for criterion.

mod combinators;
mod effects;
mod filters;
mod modulators;
mod oscillators;
mod pedals;
mod samples;
#[cfg(feature = "spectral")]
mod spectral;

pub(crate) fn rows(table: &dspkit_benches::Table) {
    oscillators::rows(table);
    filters::rows(table);
    modulators::rows(table);
    effects::rows(table);
    pedals::rows(table);
    samples::rows(table);
    combinators::rows(table);
    #[cfg(feature = "spectral")]
    spectral::rows(table);
}
