//! Files that appear whole or not at all.
//!
//! Bytes go to a temporary file in the same folder, which is renamed when it is complete. A
//! failure or a full disk therefore leaves an existing file as it was.

use std::{
    fmt,
    fs::{self, File, OpenOptions},
    io::{self, ErrorKind, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// The temporary files in use; `None` after [`abandon_all`].
static UNFINISHED: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

fn unfinished() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the temporary file of every [`AtomicFile`] in the process, and makes new ones fail.
///
/// Call it just before an exit that runs no destructors, as on Ctrl-C. It locks, so call it from
/// a thread and not from inside a signal handler.
pub fn abandon_all() {
    let mut unfinished = unfinished();
    for temporary in unfinished.take().into_iter().flatten() {
        let _ = fs::remove_file(temporary);
    }
}

/// Replaces the file at `path` with `bytes`, or leaves it as it was.
pub fn write(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<(), WriteError> {
    let mut file = AtomicFile::create(path)?;
    file.append(bytes.as_ref())?;
    file.commit()
}

/// The file that writing to `path` makes or replaces, with every symbolic link followed.
///
/// Two paths with the same destination are the same output.
pub fn destination(path: impl AsRef<Path>) -> PathBuf {
    let mut path = path.as_ref().to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(target);
    }
    fs::canonicalize(&path).unwrap_or_else(|_| match path.file_name() {
        Some(name) => destination_folder(folder_of(&path)).join(name),
        None => path,
    })
}

fn destination_folder(folder: &Path) -> PathBuf {
    fs::canonicalize(folder).or_else(|_| std::path::absolute(folder)).unwrap_or(folder.into())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file that could not be written.
#[derive(Debug)]
#[non_exhaustive]
pub struct WriteError {
    /// The path as it was given.
    pub path: PathBuf,
    /// Why not.
    pub cause: io::Error,
}

impl WriteError {
    pub(crate) fn new(path: &Path, cause: io::Error) -> Self {
        Self { path: path.into(), cause }
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot write {}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for WriteError {}

/// An unbuffered file that takes its name on [`commit`](Self::commit), and vanishes if dropped.
///
/// A replaced file keeps its permissions, and a symbolic link to it stays a link. A device or a
/// pipe, such as `/dev/null`, cannot be replaced and is written directly.
#[derive(Debug)]
pub struct AtomicFile {
    // Declared first so that it closes first: Windows cannot delete an open file.
    file: File,
    temporary: Option<Temporary>,
    path: PathBuf,
}

impl AtomicFile {
    /// Starts a file, failing at once if `path` cannot be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, WriteError> {
        let path = path.as_ref();
        let (file, temporary) = open(path).map_err(|cause| WriteError::new(path, cause))?;
        Ok(Self { file, temporary, path: path.into() })
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// As [`Write::write_all`], with an error that names the file.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), WriteError> {
        self.file.write_all(bytes).map_err(|cause| WriteError::new(&self.path, cause))
    }

    /// Waits for the bytes to reach the disk. Sync each of several files before the first commit,
    /// and they appear together.
    pub fn sync(&self) -> Result<(), WriteError> {
        let synced = if self.temporary.is_some() { self.file.sync_data() } else { Ok(()) };
        synced.map_err(|cause| WriteError::new(&self.path, cause))
    }

    /// Syncs the file, then gives it its name.
    pub fn commit(self) -> Result<(), WriteError> {
        self.sync()?;
        let Self { file, temporary: Some(temporary), path } = self else { return Ok(()) };
        drop(file);
        fs::rename(&temporary.path, &temporary.destination)
            .map_err(|cause| WriteError::new(&path, cause))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for AtomicFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

fn open(path: &Path) -> io::Result<(File, Option<Temporary>)> {
    let ends_in_separator = path.to_string_lossy().ends_with(std::path::is_separator);
    if path.is_dir() || ends_in_separator || path.file_name().is_none() {
        return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder; give a file name"));
    }
    // Opening the old file changes nothing in it, and honours its write protection.
    let permissions = match OpenOptions::new().write(true).open(path) {
        Ok(mut file) => match file.metadata()? {
            old if !old.is_file() => return Ok((file, None)),
            // Whoever holds the descriptor would never see a file that replaced it.
            _ if path == Path::new("/dev/stdout") || path.starts_with("/dev/fd") => {
                return file.seek(SeekFrom::End(0)).map(|_| (file, None));
            }
            old => Some(old.permissions()),
        },
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let (file, temporary) = Temporary::beside(destination(path))?;
    if let Some(permissions) = permissions {
        // File systems without permissions refuse this, and nothing is lost there.
        let _ = file.set_permissions(permissions);
    }
    Ok((file, Some(temporary)))
}

/// A path that is deleted when dropped.
#[derive(Debug)]
struct Temporary {
    path: PathBuf,
    destination: PathBuf,
}

impl Temporary {
    fn beside(destination: PathBuf) -> io::Result<(File, Self)> {
        let folder = folder_of(&destination);
        if !folder.is_dir() {
            let problem = format!("the folder {} does not exist", folder.display());
            return Err(io::Error::new(ErrorKind::NotFound, problem));
        }
        let mut unfinished = unfinished();
        let in_use = unfinished.as_mut().ok_or_else(|| io::Error::other("interrupted"))?;
        for number in in_use.len().. {
            let path = folder.join(format!(".dspkit-{}-{number}.part", std::process::id()));
            if in_use.contains(&path) {
                continue;
            }
            match File::create_new(&path) {
                Ok(file) => {
                    in_use.push(path.clone());
                    return Ok((file, Self { path, destination }));
                }
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
            }
        }
        Err(ErrorKind::AlreadyExists.into())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if let Some(in_use) = unfinished().as_mut() {
            // After a commit there is nothing left to remove.
            let _ = fs::remove_file(&self.path);
            in_use.retain(|path| *path != self.path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_file_stays_until_the_commit_and_nothing_else_is_left() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        write(&path, "old").unwrap();
        for (commit, expected) in [(false, "old"), (true, "new")] {
            let mut file = AtomicFile::create(&path).unwrap();
            file.append(b"new").unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), "old");
            if commit {
                file.commit().unwrap()
            } else {
                drop(file)
            }
            assert_eq!(fs::read_to_string(&path).unwrap(), expected);
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        }
    }

    #[test]
    fn an_unwritable_path_is_named_with_its_cause() {
        let folder = tempfile::tempdir().unwrap();
        for (name, cause) in [("no/out", "does not exist"), (".", "a folder"), ("new/", "a folder")]
        {
            let message = write(folder.path().join(name), "").unwrap_err().to_string();
            assert!(message.contains(name) && message.contains(cause), "{message}");
        }
    }

    #[cfg(unix)]
    #[test]
    fn links_stay_links_and_permissions_are_kept_or_normal() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [link, real, plain] = ["link", "real", "plain"].map(|name| folder.path().join(name));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        symlink("real", &link).unwrap();
        write(&link, "first").unwrap();
        fs::write(&plain, "").unwrap();
        assert_eq!(mode(&real), mode(&plain));

        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        write(&link, "second").unwrap();
        assert!(link.is_symlink());
        assert_eq!((fs::read_to_string(&real).unwrap().as_str(), mode(&real)), ("second", 0o640));
    }

    #[cfg(unix)]
    #[test]
    fn a_pipe_is_written_directly() {
        use std::{io::Read, os::fd::AsRawFd};
        let (mut reader, writer) = io::pipe().unwrap();
        write(format!("/dev/fd/{}", writer.as_raw_fd()), "through").unwrap();
        let mut bytes = [0; 7];
        reader.read_exact(&mut bytes).unwrap();
        assert_eq!(&bytes, b"through");
    }
}
