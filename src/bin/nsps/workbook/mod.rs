//! Workbooks: reading their cells into a sheet, writing one back with its filled cells, and writing a new one.

mod intake;
pub mod new;
mod ods;
mod package;
pub mod rewrite;
mod styles;
mod tabs;
mod xlsb;
mod xlsx;
mod xml;

use std::fs::File;
use std::io::BufReader;

use nsps::{Area, Mark, Options, Sheet};

use self::intake::Intake;
use self::package::Package;
pub use self::tabs::Tab;
use self::xml::Archive;
use crate::Result;
use crate::terminal::say;

/// A sheet holds its own grid and so many others.
const OTHER_TABS: usize = 256;

pub struct Book {
    archive: Archive,
    /// Where it is an `.xlsx` or an `.xlsm` file.
    package: Option<Package>,
    pub tabs: Vec<Tab>,
    /// The place of the one to fill.
    pub own: usize,
    pub is_1904: bool,
}

impl Book {
    /// `wanted` names the sheet to fill, in any case. Otherwise that is the active one, or the first that is visible and has cells.
    pub fn read(name: &str, file: File, wanted: Option<&str>, options: &Options) -> Result<(Self, Sheet, Vec<Mark>)> {
        let unreadable = || format!("{name} is an archive, but no workbook that can be read: save it as .xlsx or CSV");
        let (size, copy) = (file.metadata()?.len(), file.try_clone()?);
        let mut archive = Archive::new(BufReader::new(file)).map_err(|_| unreadable())?;
        let fault = |error: Box<dyn std::error::Error>| format!("{name}: {error}");
        let package = Package::read(&mut archive).map_err(fault)?;
        let mut binary = xlsb::open(&mut archive, copy, size).map_err(fault)?;
        let is_1904 = package.as_ref().is_some_and(|package| package.is_1904)
            || binary.as_ref().is_some_and(|book| book.has_1904_epoch());
        let mut sheet = Sheet::new(options, is_1904);
        let mut intake = Intake::new(&mut sheet, size);
        let tabs = match (&package, &mut binary) {
            (Some(package), _) => xlsx::read(&mut archive, package, wanted, &mut intake),
            (None, Some(book)) => xlsb::read(book, &mut intake),
            (None, None) if xml::find(&archive, ods::CONTENT).is_some() => ods::read(&mut archive, &mut intake),
            (None, None) => return Err(unreadable().into()),
        };
        let (tabs, marks) = (tabs.map_err(fault)?, intake.marks);
        if tabs.len() > OTHER_TABS + 1 {
            say!("{name} has {} sheets, and rules look into only {OTHER_TABS} of them.", tabs.len());
        }
        let has_cells = |tab: &Tab| nsps::internal::sheet::cells(&sheet, &tab.name, Area::ALL).next().is_some();
        let mut filled: Vec<usize> = (0..tabs.len()).filter(|&at| has_cells(&tabs[at])).collect();
        let names: Vec<&str> = filled.iter().map(|&at| tabs[at].name.as_str()).collect();
        let missing = wanted.map_or(format!("{name} has no rows"), |wanted| {
            format!("{name} has no sheet {wanted:?} with cells: it has {names:?}")
        });
        filled.retain(|&at| wanted.is_none_or(|wanted| tabs[at].is_named(wanted)));
        let own = filled.into_iter().min_by_key(|&at| (tabs[at].is_hidden, !tabs[at].is_active)).ok_or(missing)?;
        Ok((Self { archive, package, tabs, own, is_1904 }, sheet, marks))
    }

    /// That of the files that it can be written back as.
    pub fn extension(&self) -> Option<&'static str> {
        self.package.as_ref().map(|package| package.extension)
    }
}
