//! Where something is written. A file is never left half written, and stays the same file to its links and its owner.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError};

use tempfile::NamedTempFile;

use crate::Result;

/// The files that an interrupt must remove. It also waits for this while a file takes its place.
static PARTIAL: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub enum Destination {
    Stream(Box<dyn Write>),
    /// It is written under another name until `finish`. Where that file cannot stand in for the old one, it is copied.
    File {
        partial: NamedTempFile,
        path: PathBuf,
        is_copied: bool,
    },
}

/// The file that a chain of links ends at, whether it exists or not.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        match (fs::canonicalize(&path), fs::read_link(&path)) {
            (Ok(existing), _) => return Ok(existing),
            (_, Ok(target)) => path = path.parent().unwrap_or(&path).join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn remove_on_interrupt(path: &Path) {
    const INTERRUPTED: i32 = 130;
    static HANDLER: Once = Once::new();
    let partial = || PARTIAL.lock().unwrap_or_else(PoisonError::into_inner);
    partial().push(path.to_owned());
    let remove = move || {
        let paths = partial();
        paths.iter().for_each(|path| fs::remove_file(path).unwrap_or_default());
        std::process::exit(INTERRUPTED);
    };
    // It fails where one of the signals is ignored, as under `nohup`. That one must stay so, and the others then leave the file.
    HANDLER.call_once(|| ctrlc::try_set_handler(remove).unwrap_or_default());
}

/// Gives a new file the old one's owner, and says whether it can then take that one's place unnoticed.
#[cfg(unix)]
fn can_stand_in(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &Metadata) -> bool {
    true
}

impl Destination {
    /// `None` is standard output.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        match path.filter(|path| *path != Path::new("-")) {
            Some(path) => Self::open_file(path).map_err(|error| format!("{}: {error}", path.display()).into()),
            None => Ok(Self::Stream(Box::new(io::stdout()))),
        }
    }

    fn open_file(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self::Stream(Box::new(File::options().write(true).open(path)?)));
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        let path = resolved(path)?;
        // A new file gets the usual permissions, not a temporary file's.
        let create = |name: &Path| {
            remove_on_interrupt(name);
            File::options().read(true).write(true).create_new(true).open(name)
        };
        let partial = tempfile::Builder::new().prefix(".nsps").make_in(path.parent().unwrap_or(&path), create)?;
        let is_copied = existing.as_ref().is_some_and(|existing| !can_stand_in(partial.as_file(), existing));
        existing.map(|existing| partial.as_file().set_permissions(existing.permissions())).transpose()?;
        Ok(Self::File { partial, path, is_copied })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.write_all(bytes),
            Self::File { partial, .. } => partial.write_all(bytes),
        }
    }

    pub fn finish(self) -> Result<()> {
        let (mut partial, path, is_copied) = match self {
            Self::Stream(mut stream) => return Ok(stream.flush()?),
            Self::File { partial, path, is_copied } => (partial, path, is_copied),
        };
        partial.as_file().sync_all()?;
        let _uninterrupted = PARTIAL.lock();
        let name = path.display();
        if !is_copied {
            return partial.persist(&path).map(drop).map_err(|error| format!("{name}: {error}").into());
        }
        let mut old = File::create(&path).map_err(|error| format!("{name}: {error}"))?;
        partial.rewind().and_then(|()| io::copy(&mut partial, &mut old)).map(drop).or_else(|error| {
            let (_, kept) = partial.keep()?;
            Err(format!("{name}: {error}; all that was to be written is in {}", kept.display()).into())
        })
    }
}

#[cfg(unix)]
fn are_one_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path| fs::metadata(path).ok().filter(Metadata::is_file).map(|file| (file.dev(), file.ino()));
    identity(a).is_some_and(|own| Some(own) == identity(b))
}

/// Elsewhere an output always takes the place of its name, so that a hard link is not written through.
#[cfg(not(unix))]
fn are_one_file(_: &Path, _: &Path) -> bool {
    false
}

/// Refuses two names for one file.
pub fn check_distinct(a: Option<&Path>, b: Option<&Path>, what: &str) -> Result<()> {
    match (a, b) {
        (Some(a), Some(b)) if resolved(a).ok() == resolved(b).ok() || are_one_file(a, b) => {
            Err(format!("{} cannot be both {what}", a.display()).into())
        }
        _ => Ok(()),
    }
}

/// An output may be the input by its own name, but not by another that hides it.
pub fn check_no_hard_link(output: &Path, input: &Path) -> Result<()> {
    if resolved(output).ok() != resolved(input).ok() && are_one_file(output, input) {
        let (output, input) = (output.display(), input.display());
        return Err(format!("{output} is a hard link to {input}: to fill that in place, name it as the output").into());
    }
    Ok(())
}
