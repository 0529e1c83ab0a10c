//! An embeddable Flash Fill: learns a string transformation from a few examples and runs it on the rest of a column.
//!
//! ```
//! let mut synthesizer = nsps::Synthesizer::new();
//! synthesizer.add_example(&["Ada Lovelace"], "Lovelace, A.")?;
//! synthesizer.add_input(&["Grace Hopper"])?;
//! synthesizer.add_input(&["Alan Turing"])?;
//!
//! let program = synthesizer.synthesize(None)?;
//! assert_eq!(program.run(&["Grace Hopper"])?.as_deref(), Some("Hopper, G."));
//!
//! let saved = program.to_string();
//! assert_eq!(saved.parse::<nsps::Program>()?, program);
//! # Ok::<(), nsps::Error>(())
//! ```
//!
//! The library does all its work on the calling thread, and never prints. The C API is in `include/nsps.h`.

// Parts of the networks and of deduction are used by the trainer alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algebra;
mod api;
mod bounds;
mod budget;
mod calculate;
mod clock;
mod context;
mod deduce;
mod error;
mod explain;
mod features;
mod ffi;
mod fill;
mod formula;
mod lang;
mod limits;
mod model;
mod old;
mod paper;
mod rank;
mod run;
mod search;
mod sheet;
mod table;
mod text;
#[cfg(feature = "cli")]
mod train;
mod values;
#[cfg(target_family = "wasm")]
mod wasm;

pub use api::doubts::{Doubt, Reason};
pub use api::filler::{Filler, Standing};
pub use api::options::{Model, Options, Strategy};
pub use api::program::{Program, Runner};
pub use api::ranking::{Exception, Ranking};
pub use api::synthesizer::Synthesizer;
pub use api::table::Table;
pub use budget::Cancel;
pub use error::{Error, ErrorKind};
pub use explain::origins::Origin;
pub use formula::Formula;
pub use formula::placed::Place;
pub use model::device::Device;
pub use sheet::cell::{Area, Author, Cell, Value};
pub use sheet::formulas::FormulaForm;
pub use sheet::marks::{Mark, MarkKind};
pub use sheet::notes::{Note, NoteKind, Report};
pub use sheet::object::Sheet;

/// What this package's own command line and benchmarks need. Not part of the API: it may change in any release.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internal {
    pub use crate::lang::words::{AS_SHOWN, short};
    pub use crate::sheet::internal as sheet;
    pub use crate::text::address::{Address, copied, letters, name as name_of};
    pub use crate::text::guard::Guard;
    pub use crate::train::eval_command::EvalArgs;
    pub use crate::train::play::{Task, read_tasks};
    pub use crate::train::train_command::TrainArgs;
    pub use crate::train::workload::{TrainingWorkload, generated_tasks};
}
