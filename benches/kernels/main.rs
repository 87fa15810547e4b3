//! Every kernel of `dsp-core`, beside its peer where it has one.

mod effects;

use dspkit_benches::Table;

fn main() {
    let table = Table::new("Kernels", "frame");
    effects::rows(&table);
}
