//! The one error type of the library.

use std::fmt;

use crate::bounds::Reached;

/// The class of an [`Error`]. Each has a status code in the C API.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The search found no program that reproduces every example. If a bound ended it, the message names the bound.
    NoProgram,
    /// The time budget ended before any program was found. More time could help.
    Timeout,
    /// The search was cancelled.
    Cancelled,
    /// An argument was malformed.
    InvalidArgument,
    /// An input or a result is larger than a documented limit.
    LimitExceeded,
    /// A weights file is damaged or is not a model.
    BadModel,
    /// This build, machine or model cannot serve the request, or a saved format is newer than this library.
    Unsupported,
    /// A file could not be read or written.
    Io,
    /// A fault in the library itself.
    Internal,
}

/// A failure, with a message that names its cause.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    example: Option<usize>,
    /// The bound that ended a search without a program.
    pub(crate) bound: Option<Reached>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), example: None, bound: None }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn io(path: &std::path::Path, error: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Io, format!("{}: {error}", path.display()))
    }

    pub(crate) fn backend(error: candle_core::Error) -> Self {
        Self::new(ErrorKind::Internal, format!("the network failed: {}", first_line(error)))
    }

    /// With the place where it arose before its message.
    pub(crate) fn within(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }

    pub(crate) fn blaming(self, example: usize) -> Self {
        Self { example: Some(example), ..self }
    }

    pub(crate) fn at_bound(self, bound: Option<Reached>) -> Self {
        Self { bound, ..self }
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The index, from 0, of the example that is in the way, if one is. Messages count examples from 1.
    pub fn example(&self) -> Option<usize> {
        self.example
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Candle appends a backtrace to its messages when the host's environment asks for one.
pub(crate) fn first_line(error: impl fmt::Display) -> String {
    error.to_string().lines().next().unwrap_or_default().to_owned()
}

/// `None` for what ran out of time.
pub(crate) fn unless_late<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Timeout => Ok(None),
        other => other.map(Some),
    }
}
