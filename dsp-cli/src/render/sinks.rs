//! Streams a render into its files, its plot and the sound card.

use super::play::Player;
use anyhow::Result;
use dspkit::io::{plot::Overview, wav::Writer};
use indicatif::ProgressBar;
use std::ops::Range;

/// Long enough to be worth handing to another thread.
const BLOCK_FRAMES: usize = 8192;

/// Fills the mix and then each stem, as `[left, right]`.
pub(super) type Fill<'a> = &'a mut dyn FnMut(&mut [[&mut [f32]; 2]]);

/// Which frames of a render are kept: its length, after its latency.
pub(super) struct Timing {
    pub(super) frames: u64,
    pub(super) mix_latency_frames: usize,
    pub(super) stem_latency_frames: usize,
}

/// A stretch of the mix and the stems.
struct Block {
    frames: Range<u64>,
    signals: Vec<[Vec<f32>; 2]>,
}

impl Block {
    fn new(signals: usize) -> Self {
        Self {
            frames: 0..0,
            signals: vec![[vec![0.0; BLOCK_FRAMES], vec![0.0; BLOCK_FRAMES]]; signals],
        }
    }

    fn render(&mut self, frames: Range<u64>, fill: Fill<'_>) {
        let len = (frames.end - frames.start) as usize;
        let silent = self.signals.iter_mut().map(|signal| {
            signal.each_mut().map(|channel| {
                channel.copy_from_slice(&[0.0; BLOCK_FRAMES]);
                &mut channel[..len]
            })
        });
        fill(&mut silent.collect::<Vec<_>>());
        self.frames = frames;
    }

    /// The part of signal `index` that is kept. The mix is signal 0.
    fn kept(&self, index: usize, timing: &Timing) -> [&[f32]; 2] {
        let latency =
            if index == 0 { timing.mix_latency_frames } else { timing.stem_latency_frames };
        let Range { start, end } = self.frames;
        let within = |frame: u64| ((frame + latency as u64).clamp(start, end) - start) as usize;
        self.signals[index].each_ref().map(|channel| &channel[within(0)..within(timing.frames)])
    }
}

/// Where a render goes, apart from the sound card.
pub(super) struct Sinks {
    pub(super) mix: Option<Writer<2>>,
    pub(super) stems: Vec<Writer<2>>,
    pub(super) overview: Option<Overview>,
}

impl Sinks {
    /// Runs the whole render. With more than one thread, each block is stored while the next is
    /// being made.
    pub(super) fn stream(
        &mut self,
        fill: Fill<'_>,
        timing: &Timing,
        mut player: Option<Player>,
        progress: &ProgressBar,
    ) -> Result<()> {
        let end = timing.frames + timing.mix_latency_frames.max(timing.stem_latency_frames) as u64;
        let [mut made, mut next] = [(); 2].map(|()| Block::new(1 + self.stems.len()));
        for start in (0..end).step_by(BLOCK_FRAMES) {
            let frames = start..end.min(start + BLOCK_FRAMES as u64);
            if rayon::current_num_threads() > 1 {
                let mut stored = Ok(());
                rayon::in_place_scope(|scope| {
                    scope.spawn(|_| stored = self.store(&made, timing));
                    next.render(frames, fill);
                });
                stored?;
            } else {
                self.store(&made, timing)?;
                next.render(frames, fill);
            }
            std::mem::swap(&mut made, &mut next);
            if let Some(player) = &mut player {
                player.write(made.kept(0, timing))?;
            }
            progress.set_position(start);
        }
        self.store(&made, timing)?;
        player.map_or(Ok(()), Player::finish)
    }

    fn store(&mut self, block: &Block, timing: &Timing) -> Result<()> {
        let [left, right] = block.kept(0, timing);
        if let Some(mix) = &mut self.mix {
            mix.write([left, right])?;
        }
        if let Some(overview) = &mut self.overview {
            overview.push(left, right);
        }
        for (index, stem) in self.stems.iter_mut().enumerate() {
            stem.write(block.kept(1 + index, timing))?;
        }
        Ok(())
    }
}
