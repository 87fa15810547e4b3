//! Every kernel of `dsp-core`, beside its peer where it has one.

mod combinators;
mod effects;
mod filters;
mod modulators;
mod oscillators;
mod pedals;

use dspkit_benches::Table;

fn main() {
    let table = Table::new("Kernels", "frame");
    oscillators::rows(&table);
    filters::rows(&table);
    modulators::rows(&table);
    effects::rows(&table);
    pedals::rows(&table);
    combinators::rows(&table);
}
