//! The table of results.

use crate::{Work, race};

/// Prints rows as they are measured. Words on the command line pick rows by name.
#[derive(Debug)]
pub struct Table {
    filters: Vec<String>,
}

impl Table {
    /// Prints the heading. `unit` is what the times are for, such as "frame".
    pub fn new(title: &str, unit: &str) -> Self {
        println!("\n## {title} ({}, ns a {unit})\n", dsp_core::simd::name());
        println!("| What | Ours | Peer | Its time | Times faster | Goal | Quality (the peer's) |");
        println!("|---|--:|---|--:|--:|--:|---|");
        Self { filters: std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect() }
    }

    /// Measures and prints a row, unless the command line leaves it out.
    pub fn row<'a>(&self, name: &str, build: impl FnOnce() -> Row<'a>) {
        if !self.filters.is_empty() && !self.filters.iter().any(|word| name.contains(word)) {
            return;
        }
        let Row { ours, peer, goal, quality } = build();
        let times = match peer {
            Some((peer_name, peer)) => {
                let [ours, peer] = race([ours, peer]);
                format!("{ours:.2} | {peer_name} | {peer:.2} | {:.2}", peer / ours)
            }
            None => format!("{:.2} | | |", race([ours])[0]),
        };
        let goal = goal.map_or(String::new(), |goal| format!("{goal:.2}"));
        println!("| {name} | {times} | {} | {quality} |", goal.trim_end_matches(".00"));
    }
}

/// One comparison.
#[derive(Debug)]
pub struct Row<'a> {
    ours: Work<'a>,
    peer: Option<(&'static str, Work<'a>)>,
    goal: Option<f64>,
    quality: String,
}

impl<'a> Row<'a> {
    /// A row that times our code alone.
    pub fn new(ours: Work<'a>) -> Self {
        Self { ours, peer: None, goal: None, quality: String::new() }
    }

    /// Times a peer beside it.
    pub fn against(self, name: &'static str, peer: Work<'a>) -> Self {
        Self { peer: Some((name, peer)), ..self }
    }

    /// How many times faster than the peer ours is meant to be.
    pub fn goal(self, times_faster: f64) -> Self {
        Self { goal: Some(times_faster), ..self }
    }

    /// What was measured of the sound.
    pub fn quality(self, quality: String) -> Self {
        Self { quality, ..self }
    }
}
