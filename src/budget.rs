//! The time budget, and cancellation from another thread.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::clock::Instant;
use crate::error::{Error, ErrorKind};

/// A flag that stops a synthesis from another thread. Clones share the flag, and it stays set.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every synthesis that was given this flag return [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Why a search was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupt {
    Timeout,
    Cancelled,
}

impl From<Interrupt> for Error {
    fn from(interrupt: Interrupt) -> Self {
        match interrupt {
            Interrupt::Cancelled => Error::new(ErrorKind::Cancelled, "the search was cancelled"),
            Interrupt::Timeout => {
                Error::new(ErrorKind::Timeout, "the time budget ended before a program was found; more time could help")
            }
        }
    }
}

/// The result of work that the budget can cut short.
pub type Timed<T> = Result<T, Interrupt>;

#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    grace: Cell<Duration>,
    cancel: Option<Cancel>,
}

impl Budget {
    pub fn new(timeout: Duration, cancel: Option<&Cancel>) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), cancel: cancel.cloned(), ..Self::default() }
    }

    pub fn until_cancelled(cancel: Option<&Cancel>) -> Self {
        Self { cancel: cancel.cloned(), ..Self::default() }
    }

    /// The same, which only cancelling ends.
    pub fn without_deadline(&self) -> Self {
        Self { cancel: self.cancel.clone(), ..Self::default() }
    }

    /// Allows this long past the deadline, to finish with a program that is under way.
    pub fn allow(&self, grace: Duration) {
        self.grace.set(grace);
    }

    pub fn is_within_deadline(&self) -> bool {
        self.deadline.is_none_or(|deadline| Instant::now() < deadline)
    }

    /// Every loop whose length the input decides calls this. It counts nothing, so a further check changes no answer.
    pub fn check(&self) -> Timed<()> {
        if self.cancel.as_ref().is_some_and(|cancel| cancel.0.load(Ordering::Relaxed)) {
            Err(Interrupt::Cancelled)
        } else if self
            .deadline
            .is_some_and(|deadline| Instant::now().checked_duration_since(deadline) >= Some(self.grace.get()))
        {
            Err(Interrupt::Timeout)
        } else {
            Ok(())
        }
    }
}
