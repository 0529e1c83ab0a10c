//! Memory for a WebAssembly host, which has no `malloc` of its own to build arguments with. It is not in the header.

#![allow(unsafe_code)]

use std::alloc::{Layout, alloc, dealloc};

/// Enough for every struct of the header.
const ALIGNMENT: usize = 8;

fn layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size.max(1), ALIGNMENT).ok()
}

/// `size` bytes, or NULL if there is no room.
#[unsafe(no_mangle)]
pub extern "C" fn nsps_wasm_allocate(size: usize) -> *mut u8 {
    // SAFETY: the layout's size is not zero.
    layout(size).map_or(std::ptr::null_mut(), |layout| unsafe { alloc(layout) })
}

/// `memory` is what `nsps_wasm_allocate` gave for this `size`, and is not NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_wasm_release(memory: *mut u8, size: usize) {
    if let Some(layout) = layout(size) {
        // SAFETY: the caller's promise.
        unsafe { dealloc(memory, layout) }
    }
}
