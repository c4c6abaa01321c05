//! The system's allocator, except that running out of memory is a limit like any other, and not an
//! abort. Stable Rust has no other hook for that.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    io::{self, Write},
    process,
};

struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        // Standard error has no buffer, so this allocates nothing.
        _ = io::stderr().write_all(b"error: out of memory: the system will give no more\n");
        process::exit(3);
    }
    memory
}

// SAFETY: each call goes to `System` unchanged, and so does its result. Nothing here unwinds.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}
