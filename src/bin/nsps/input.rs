//! Opens what the user names: a text file, a log, or a workbook.

use std::io::{Read, Seek};
use std::path::Path;

use crate::Result;
use crate::decode::{Source, rewindable};
use crate::records::quoted;
use crate::workbook::{Sheet, Workbook};

/// A workbook, and the place of the sheet that is meant.
pub struct Origin {
    pub book: Workbook,
    pub sheet: usize,
}

impl Origin {
    pub fn sheet(&self) -> &Sheet {
        &self.book.sheets[self.sheet]
    }
}

/// `sheet` names one of a workbook's, and `encoding` that of a text.
pub fn open(path: &Path, sheet: Option<&str>, encoding: Option<&str>) -> Result<(Source, Option<Origin>)> {
    let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
    let (mut file, mut start) = (rewindable(path).map_err(|error| format!("{name}: {error}"))?, Vec::new());
    file.by_ref().take(4).read_to_end(&mut start)?;
    file.rewind()?;
    if start == b"PK\x03\x04" {
        let book = Workbook::read(&name, file)?;
        let origin = Origin { sheet: book.find(&name, sheet)?, book };
        return Ok((origin.sheet().source(&name)?, Some(origin)));
    }
    match sheet {
        Some(_) => Err(format!("{name} is no workbook, so it has no sheets").into()),
        None => Ok((Source::of(name, file, encoding)?, None)),
    }
}

/// A text as a table of one column, with a cell for each line.
pub fn by_lines(text: &Source) -> Result<Source> {
    let (mut reader, mut rest, mut has_ended) = (text.reader()?, String::new(), false);
    let mut next_lines = || -> Result<Option<String>> {
        if has_ended {
            return Ok(None);
        }
        let chunk = reader.chunk()?;
        has_ended = chunk.is_none();
        let last_end = chunk.map_or(Some(rest.len()), |chunk| Some(rest.len() + chunk.rfind('\n')? + 1));
        rest.push_str(chunk.unwrap_or_default());
        let whole: String = rest.drain(..last_end.unwrap_or(0)).collect();
        Ok(Some(whole.lines().map(|line| quoted(line, b',', false) + "\n").collect()))
    };
    Source::converted(text.name.clone(), std::iter::from_fn(|| next_lines().transpose()))
}
