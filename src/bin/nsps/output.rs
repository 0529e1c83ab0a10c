//! Writes the table back with its blanks filled, and never leaves a file half written.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use nsps::Program;
use tempfile::NamedTempFile;

use crate::Result;
use crate::formula::Guard;
use crate::layout::{Table, borrowed};
use crate::records::Record;

/// A file is written under another name, and takes its own only in `finish`.
pub enum Destination {
    Stream(Box<dyn Write>),
    File(NamedTempFile, PathBuf),
}

impl Destination {
    /// `None` is standard output.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Stream(Box::new(io::stdout())));
        };
        let open = || -> io::Result<Self> {
            let existing = fs::metadata(path).ok();
            if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
                return Ok(Self::Stream(Box::new(File::options().write(true).open(path)?)));
            }
            if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
                return Err(io::Error::other("the file is read-only"));
            }
            // Through a link to the file itself. A new file gets the usual permissions, not a temporary file's.
            let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
            let create = |name: &Path| File::options().write(true).create_new(true).open(name);
            let file = tempfile::Builder::new().prefix(".nsps").make_in(path.parent().unwrap_or(&path), create)?;
            existing.map(|existing| file.as_file().set_permissions(existing.permissions())).transpose()?;
            Ok(Self::File(file, path))
        };
        open().map_err(|error| format!("{}: {error}", path.display()).into())
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.write_all(bytes),
            Self::File(file, _) => file.write_all(bytes),
        }
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::Stream(mut stream) => Ok(stream.flush()?),
            Self::File(file, path) => {
                file.as_file().sync_all()?;
                file.persist(&path).map(drop).map_err(|error| format!("{}: {error}", path.display()).into())
            }
        }
    }
}

/// Refuses two names for one file.
pub fn check_distinct(a: Option<&Path>, b: Option<&Path>, what: &str) -> Result<()> {
    let resolve = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
    match (a, b) {
        (Some(a), Some(b)) if resolve(a) == resolve(b) => Err(format!("{} cannot be both {what}", a.display()).into()),
        _ => Ok(()),
    }
}

pub struct Filler<'a> {
    pub table: &'a Table,
    pub program: &'a Program,
    pub target: usize,
    pub header: bool,
    pub guard: Guard,
}

impl Filler<'_> {
    /// Streams the table to `destination`, and says on standard error what was done.
    pub fn write(&self, destination: &mut Destination) -> Result<()> {
        let (table, target) = (self.table, self.target);
        let bar = ProgressBar::new(table.source.size);
        bar.set_style(ProgressStyle::with_template("{bar:40} {bytes}/{total_bytes} {eta}")?);
        let quote = table.head.iter().all(|record| record.filled().all(|column| record.is_quoted(column)));
        let (mut records, mut record, mut runner) = (table.records()?, Record::default(), self.program.runner());
        let (mut text, mut bytes) = (String::new(), Vec::new());
        let (mut filled, mut protected, mut unfilled, mut first_unfilled) = (0u64, 0u64, 0u64, None);
        table.source.charset.encode(if table.source.charset.has_mark { "\u{feff}" } else { "" }, &mut bytes)?;
        while records.read(&mut record)? {
            let at_line =
                |error: Box<dyn std::error::Error>| format!("{}, line {}: {error}", table.source.name, record.line);
            text.clear();
            if self.header && record.line == table.head[0].line && target >= table.width {
                record.write_with(target, "output", table.delimiter, quote, &mut text);
            } else if record.line >= table.first_line(self.header)
                && record.is_blank(target)
                && record.filled().next().is_some()
            {
                let output =
                    runner.run(&borrowed(&table.inputs(&record, target)?)).map_err(|error| at_line(error.into()))?;
                let value = self.guard.protect(output.unwrap_or_default());
                match output {
                    Some(output) => (filled, protected) = (filled + 1, protected + u64::from(value != output)),
                    None => (unfilled, first_unfilled) = (unfilled + 1, first_unfilled.or(Some(record.line))),
                }
                if !value.is_empty() || target >= table.width {
                    record.write_with(target, &value, table.delimiter, quote, &mut text);
                }
            }
            table
                .source
                .charset
                .encode(if text.is_empty() { &record.raw } else { &text }, &mut bytes)
                .map_err(at_line)?;
            if bytes.len() > 64 << 10 {
                destination.write(&bytes)?;
                bytes.clear();
                bar.set_position(records.reader.position);
            }
        }
        destination.write(&bytes)?;
        bar.finish_and_clear();

        eprintln!("Filled {filled} cell(s).");
        if let Some(line) = first_unfilled {
            eprintln!("Left {unfilled} blank, for which the program has no output; the first is on line {line}.");
        }
        if protected > 0 {
            eprintln!("Put an apostrophe before {protected} that a spreadsheet would have taken for formulas.");
        }
        Ok(())
    }
}
