//! Every kernel at three block lengths, beside its peers.

mod kernels;

fn main() {
    kernels::rows(&dspkit_benches::Table::by_block_length("Kernels"));
}
