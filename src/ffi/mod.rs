//! The C API: conversions only. The comments on these items are the header's documentation, and state for each
//! pointer what makes it valid.

#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

// In the order of the header.
mod base;
mod boundary;
mod results;

mod options;

mod synthesizer;

mod program;
mod ranking;

mod batch;
mod outputs;
mod strings;

mod arrow;
mod arrow_data;

mod table;

mod filler;
mod filler_formula;
mod filler_results;

mod cells;
mod list;
mod sheet;
mod sheet_results;

mod text_file;
