//! The lists that a sheet gives back.

use super::boundary::{free, optional};
use super::cells::{nsps_cell, nsps_mark, nsps_note};
use crate::{Cell, Mark, Note};

/// Structs, and the items whose texts those point into.
struct Lent<Struct, Item> {
    structs: Vec<Struct>,
    _items: Vec<Item>,
}

impl<Struct, Item> Lent<Struct, Item> {
    fn of(items: Vec<Item>, lend: impl Fn(&Item) -> Struct) -> Self {
        Self { structs: items.iter().map(lend).collect(), _items: items }
    }
}

enum Items {
    Cells(Lent<nsps_cell, Cell<'static>>),
    Marks(Lent<nsps_mark, Mark>),
    Notes(Lent<nsps_note, Note>),
}

/// Cells, marks or notes that the library made.
pub struct nsps_list(Items);

impl From<Vec<Cell<'static>>> for nsps_list {
    fn from(cells: Vec<Cell<'static>>) -> Self {
        Self(Items::Cells(Lent::of(cells, nsps_cell::lent)))
    }
}

impl From<Vec<Mark>> for nsps_list {
    fn from(marks: Vec<Mark>) -> Self {
        Self(Items::Marks(Lent::of(marks, nsps_mark::lent)))
    }
}

impl From<Vec<Note>> for nsps_list {
    fn from(notes: Vec<Note>) -> Self {
        Self(Items::Notes(Lent::of(notes, nsps_note::lent)))
    }
}

/// The number of its items. 0 if `list` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_list_count(list: *const nsps_list) -> usize {
    unsafe { optional(list) }.map_or(0, |list| match &list.0 {
        Items::Cells(lent) => lent.structs.len(),
        Items::Marks(lent) => lent.structs.len(),
        Items::Notes(lent) => lent.structs.len(),
    })
}

/// Its cells, valid until `list` is freed. NULL if it holds anything else, or if `list` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_list_cells(list: *const nsps_list) -> *const nsps_cell {
    match unsafe { optional(list) } {
        Some(nsps_list(Items::Cells(lent))) => lent.structs.as_ptr(),
        _ => std::ptr::null(),
    }
}

/// Its marks, valid until `list` is freed. NULL if it holds anything else, or if `list` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_list_marks(list: *const nsps_list) -> *const nsps_mark {
    match unsafe { optional(list) } {
        Some(nsps_list(Items::Marks(lent))) => lent.structs.as_ptr(),
        _ => std::ptr::null(),
    }
}

/// Its notes, valid until `list` is freed. NULL if it holds anything else, or if `list` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_list_notes(list: *const nsps_list) -> *const nsps_note {
    match unsafe { optional(list) } {
        Some(nsps_list(Items::Notes(lent))) => lent.structs.as_ptr(),
        _ => std::ptr::null(),
    }
}

/// Frees a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_list_free(list: *mut nsps_list) {
    unsafe { free(list) }
}
