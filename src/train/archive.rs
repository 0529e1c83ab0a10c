//! A folder of plays. They take far longer to play than to learn from, so they are kept, and a run carries on where it stopped.
//!
//! Each file holds the rounds of a few plays. Some files are set on real tables and jobs that the others never see, and are
//! kept out: to validate on, and to set the confidence on at the very end.

use std::path::{Path, PathBuf};

use super::episode::episodes;
use super::generator::workbooks::sheet::{Assignment, Sheet};
use super::plays::rounds;
use super::real::Real;
use super::round::Round;
use super::stock::make_all;
use crate::error::{Error, Result};
use crate::features::GRAMMAR;
use crate::fill::job::Networks;
use crate::model::vocabulary::Vocabulary;
use crate::paper::data::{Split, stream};

const PLAYS_IN_A_FILE: u64 = 50;
const KEPT_OUT_ONE_IN: u64 = 8;
/// Of every five plays, so many are a synthesizer's.
const EPISODES_IN_FIVE: u64 = 2;
const ENDINGS: [&str; 2] = ["plays", "kept-out"];

pub struct Archive<'a>(pub &'a Path);

/// A file's rounds know facts and features by their numbers, so it holds a checksum of their names.
fn vocabulary() -> u32 {
    crc32fast::hash(serde_json::to_string(&Vocabulary::of(&GRAMMAR)).unwrap_or_default().as_bytes())
}

impl Archive<'_> {
    /// Plays those of so many that it does not have yet, on every core.
    pub fn fill(&self, plays: u64, seed: u64, player: Networks, tables: &[Sheet], jobs: &[Assignment]) -> Result<()> {
        std::fs::create_dir_all(self.0).map_err(|error| Error::io(self.0, error))?;
        let (tables, jobs) = (Real::new(tables), Real::new(jobs));
        let size = PLAYS_IN_A_FILE.min(plays.div_ceil(KEPT_OUT_ONE_IN));
        let files = if plays == 0 { 0 } else { plays.div_ceil(size).max(2) };
        let write = |file: u64| {
            let is_kept_out = file % KEPT_OUT_ONE_IN == 1;
            let path = self.0.join(format!("{seed}-{file:05}.{}", ENDINGS[usize::from(is_kept_out)]));
            if path.exists() {
                return Ok(());
            }
            let split = if is_kept_out { Split::Validation } else { Split::Train };
            let play = |index: u64| {
                // Its own seed, so that the search has not been taught these columns.
                let mut rng = stream(seed.rotate_left(32) ^ 1, split, index);
                match index % 5 < EPISODES_IN_FIVE {
                    true => episodes(&mut rng, player, tables.of(split)),
                    false => rounds(&mut rng, player, tables.of(split), jobs.of(split)),
                }
            };
            let rounds: Vec<Round> = (file * size..(file + 1) * size).flat_map(play).collect();
            let bytes = postcard::to_stdvec(&(vocabulary(), rounds)).map_err(|error| Error::io(&path, error))?;
            // Renamed into place, so that a run that is killed leaves no half of a file.
            let partial = path.with_extension("partial");
            std::fs::write(&partial, bytes)
                .and_then(|()| std::fs::rename(&partial, &path))
                .map_err(|error| Error::io(&path, error))
        };
        make_all(&Vec::from_iter(0..files), write).into_iter().try_for_each(|(_, written)| written)
    }

    /// Its files with this ending, in order.
    fn files(&self, ending: &str) -> Result<Vec<PathBuf>> {
        let entries = std::fs::read_dir(self.0).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
        let mut paths: Vec<PathBuf> =
            entries.map_err(|error| Error::io(self.0, error))?.iter().map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|own| own == ending));
        paths.sort();
        Ok(paths)
    }

    /// Deletes the plays, and the folder unless it holds something else.
    pub fn remove(&self) -> Result<()> {
        for ending in ENDINGS {
            for path in self.files(ending)? {
                std::fs::remove_file(&path).map_err(|error| Error::io(&path, error))?;
            }
        }
        match std::fs::remove_dir(self.0) {
            Err(error) if error.kind() != std::io::ErrorKind::DirectoryNotEmpty => Err(Error::io(self.0, error)),
            _ => Ok(()),
        }
    }

    /// The rounds to learn from, and those that are kept out. There are some of each.
    pub fn read(&self) -> Result<[Vec<Round>; 2]> {
        let (mut all, wanted) = ([Vec::new(), Vec::new()], vocabulary());
        for (rounds, ending) in all.iter_mut().zip(ENDINGS) {
            for path in &self.files(ending)? {
                let bytes = std::fs::read(path).map_err(|error| Error::io(path, error))?;
                match postcard::from_bytes::<(u32, Vec<Round>)>(&bytes) {
                    Ok((found, some)) if found == wanted => rounds.extend(some),
                    _ => {
                        return Err(Error::io(
                            path,
                            "these plays are damaged or from another version: delete them to play again",
                        ));
                    }
                }
            }
        }
        if all.iter().any(Vec::is_empty) { Err(Error::io(self.0, "it holds no plays")) } else { Ok(all) }
    }
}
