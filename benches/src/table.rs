//! The table of results.

use crate::{BLOCK_LENGTHS, Work, faust, race};
use std::{cell::RefCell, fmt};

type Runner<'a> = Box<dyn FnMut(&str, Work) + 'a>;

/// Prints rows as they are measured. Words on the command line pick rows by name.
pub struct Table<'a> {
    filters: Vec<String>,
    lengths: &'static [usize],
    runner: Option<RefCell<Runner<'a>>>,
}

impl<'a> Table<'a> {
    /// Prints the heading. `unit` is what the times are for, such as "frame".
    pub fn new(title: &str, unit: &str) -> Self {
        Self::printed(title, unit, &BLOCK_LENGTHS[2..])
    }

    /// A table whose cells give each of the [`BLOCK_LENGTHS`].
    pub fn by_block_length(title: &str) -> Self {
        Self::printed(title, "frame, in blocks of 1, 16 and 64", &BLOCK_LENGTHS)
    }

    /// Hands our side of every row to `run`, and prints nothing.
    pub fn for_each(run: impl FnMut(&str, Work) + 'a) -> Self {
        Self { filters: Vec::new(), lengths: &[], runner: Some(RefCell::new(Box::new(run))) }
    }

    fn printed(title: &str, unit: &str, lengths: &'static [usize]) -> Self {
        println!("\n## {title} ({}, ns a {unit})\n", dsp_core::simd::name());
        println!("| What | Ours | Peer | Times faster | Than Faust | Quality (the peer's) |");
        println!("|---|--:|---|--:|--:|---|");
        let filters = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
        Self { filters, lengths, runner: None }
    }

    /// Measures and prints a row, unless the command line leaves it out.
    ///
    /// # Panics
    /// If a contender is silent.
    pub fn row<'b>(&self, name: &str, build: impl FnOnce() -> Row<'b>) {
        if !self.filters.is_empty() && !self.filters.iter().any(|word| name.contains(word)) {
            return;
        }
        let Row { mut ours, peer, faust, quality } = build();
        ours.assert_it_sounds(name);
        if let Some(run) = &self.runner {
            return run.borrow_mut()(name, ours);
        }
        let (peer_name, peer) = peer.unzip();
        let faust = faust
            .and_then(|(code, inputs)| faust::compile(&code, inputs))
            .map(|work| work.batched((ours.units() as usize / crate::work::BLOCK).max(1)));
        let places = [peer.is_some(), faust.is_some()];
        let mut contenders: Vec<_> = [Some(ours), peer, faust].into_iter().flatten().collect();
        contenders[1..]
            .iter_mut()
            .for_each(|peer| peer.assert_it_sounds(&format!("a peer of {name}")));
        let lengths: Vec<_> = self
            .lengths
            .iter()
            .filter(|&&frames| contenders.iter().all(|work| work.takes(frames)))
            .collect();
        let times: Vec<_> =
            lengths.into_iter().map(|&frames| race(&mut contenders, frames)).collect();
        let cell = |value: &dyn Fn(&[f64]) -> f64| {
            times.iter().map(|times| figure(value(times))).collect::<Vec<_>>().join(", ")
        };
        let ratio = |is_there, index: usize| {
            if is_there { cell(&|times| times[index] / times[0]) } else { String::new() }
        };
        let ratios = [ratio(places[0], 1), ratio(places[1], contenders.len() - 1)].join(" | ");
        println!(
            "| {name} | {} | {} | {ratios} | {quality} |",
            cell(&|times| times[0]),
            peer_name.unwrap_or("")
        );
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("filters", &self.filters).finish_non_exhaustive()
    }
}

/// Two digits or more.
fn figure(x: f64) -> String {
    format!("{x:.*}", if x < 1.995 { 2 } else { usize::from(x < 9.95) })
}

/// One comparison.
#[derive(Debug)]
pub struct Row<'a> {
    ours: Work<'a>,
    peer: Option<(&'static str, Work<'a>)>,
    faust: Option<(String, Vec<faust::Block>)>,
    quality: String,
}

impl<'a> Row<'a> {
    /// A row that times our code alone.
    pub fn new(ours: Work<'a>) -> Self {
        Self { ours, peer: None, faust: None, quality: String::new() }
    }

    /// Times a peer beside it.
    pub fn against(self, name: &'static str, peer: Work<'a>) -> Self {
        Self { peer: Some((name, peer)), ..self }
    }

    /// Times a `process` of Faust beside it too, with a block for each input, if Faust is there.
    pub fn faust(self, process: &str, inputs: &[faust::Block]) -> Self {
        Self { faust: Some((process.into(), inputs.into())), ..self }
    }

    /// What was measured of the sound.
    pub fn quality(self, quality: String) -> Self {
        Self { quality, ..self }
    }
}
