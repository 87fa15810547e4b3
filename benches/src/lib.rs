//! Times our code and its peers in the same run, and prints them as a Markdown table.
//!
//! Contenders take turns in short batches, timed in thread CPU time, and each one's fastest batch
//! counts. So a busy machine or a change of clock speed barely moves a ratio.

mod faust;
mod table;
mod timing;
pub mod work;

pub use table::{Row, Table};
pub use timing::{BLOCK_LENGTHS, Work, race};
