//! Sources that can give their parts beside the mix.

use dspkit::StereoSource;

/// What `--stems` needs of a source.
pub(crate) trait Stems: StereoSource {
    /// One name for each stem. They become file names, made safe and distinct.
    fn stem_names(&self) -> Vec<String>;

    /// By how many frames the stems lag, which differs from the mix if they skip a limiter.
    fn stem_latency_frames(&self) -> usize;

    /// Renders the mix as `render` does, and each stem into its `[left, right]`. All slices are
    /// of one length, and the stems arrive silent.
    fn render_with_stems(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        stems: &mut [[&mut [f32]; 2]],
    );
}

/// File names that stay in their folder, and differ even where letter case is ignored.
pub(super) fn file_names(names: &[String]) -> Vec<String> {
    let mut files: Vec<String> = Vec::new();
    for name in names {
        let safe = name.to_lowercase().replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
        let safe = if safe.is_empty() { "stem".into() } else { format!("{safe:.50}") };
        let mut file = format!("{safe}.wav");
        for number in 2.. {
            if !files.contains(&file) {
                break;
            }
            file = format!("{safe}-{number}.wav");
        }
        files.push(file);
    }
    files
}
