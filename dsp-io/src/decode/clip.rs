//! Whole files in memory, as clips.

use super::{Decoder, Error, Problem, Warning, downmix};
use dsp_core::{RangeError, clip::Clip};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The most frames of a file that are held in memory: 46 minutes at 48 kHz, or 1 GB of stereo.
const MAX_FRAMES: usize = 1 << 27;

/// Makes a [`Clip`] of any audio file, at the file's own rate. Surround is folded to stereo, as a
/// [`StereoReader`](super::StereoReader) does. Stream what is longer than 2²⁷ frames.
///
/// ```no_run
/// use dsp_core::{clip::Clip, prelude::*};
/// use dsp_io::decode::DecodeClip;
///
/// let hello = Clip::open("hello.ogg")?.player(SampleRate::new(48_000)?).with_speed(1.1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait DecodeClip: Sized {
    /// The rest of what `decoder` holds. Afterwards it has the file's warnings.
    fn read(decoder: &mut Decoder) -> Result<Self, Error>;

    /// A file on disk.
    fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&mut Decoder::open(path)?)
    }

    /// A file in memory, as from `include_bytes!`.
    fn decode(bytes: impl AsRef<[u8]> + Send + 'static) -> Result<Self, Error> {
        Self::read(&mut Decoder::from_bytes(bytes)?)
    }
}

impl DecodeClip for Clip {
    fn read(decoder: &mut Decoder) -> Result<Self, Error> {
        let path = decoder.path().to_owned();
        let refusal = |error| Error::new(&path, Problem::OutOfRange(error));
        let gains = downmix::gains(decoder.layout(), decoder.channels().min(2));
        let mut sides = [Vec::new(), Vec::new()];
        while let Some(channels) = decoder.next_block()? {
            let frames = (sides[0].len() + channels[0].len()) as f64;
            RangeError::check("a clip's length in frames", frames, 0.0..=MAX_FRAMES as f64)
                .map_err(refusal)?;
            sides
                .iter_mut()
                .zip(&gains)
                .for_each(|(side, gains)| downmix::append(side, channels, gains));
        }
        sides.iter_mut().for_each(Vec::shrink_to_fit);
        let [left, right] = sides;
        Self::new(decoder.sample_rate_hz(), left, (gains.len() == 2).then_some(right))
            .map_err(refusal)
    }
}

type Loaded = BTreeMap<PathBuf, (Clip, Vec<Warning>)>;

/// Loads the files that a config names, relative to its folder, and each only once. Clones share
/// what has been loaded.
///
/// ```
/// let clips = dsp_io::decode::ClipFolder::new("songs");
/// let catalog = dsp_mix::EffectCatalog::built_in().with_clip_loader(clips.loader());
/// assert!(catalog.clip("hall.wav").unwrap_err().problem().ends_with("there is no such file"));
/// ```
#[derive(Clone, Debug)]
pub struct ClipFolder {
    folder: PathBuf,
    loaded: Arc<Mutex<Loaded>>,
}

impl ClipFolder {
    /// Nothing is read yet.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), loaded: Arc::default() }
    }

    /// The clip in `file`.
    pub fn load(&self, file: impl AsRef<Path>) -> Result<Clip, Error> {
        let (path, mut loaded) = (self.folder.join(file), self.lock());
        if let Some((clip, _)) = loaded.get(&path) {
            return Ok(clip.clone());
        }
        let mut decoder = Decoder::open(&path)?;
        let clip = Clip::read(&mut decoder)?;
        loaded.insert(path, (clip.clone(), decoder.warnings().into()));
        Ok(clip)
    }

    /// [`load`](Self::load), as a catalogue's `with_clip_loader` takes it.
    pub fn loader(&self) -> impl Fn(&str) -> Result<Clip, String> + Send + Sync + 'static {
        let folder = self.clone();
        move |file| folder.load(file).map_err(|error| error.to_string())
    }

    /// The files that have been loaded, each with its flaws.
    pub fn files(&self) -> Vec<(PathBuf, Vec<Warning>)> {
        self.lock().iter().map(|(path, (_, warnings))| (path.clone(), warnings.clone())).collect()
    }

    fn lock(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
