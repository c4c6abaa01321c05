//! The driver as WebAssembly: JSON in, JSON out, and raw bytes beside each.
//!
//! The page's worker writes a request into two buffers, calls [`call`], and reads the reply from
//! the same two. That takes no generated glue, so plain cargo builds it. `site/engine/worker.ts` is
//! the other side, and `site/engine/protocol.ts` has the types.

// Exporting a function under its own name counts as unsafe.
#![allow(unsafe_code)]

mod catalogue;
#[cfg(feature = "full")]
mod full;
mod reply;
mod text;
mod worker;

use std::cell::RefCell;

use worker::Worker;

thread_local! {
    /// Buffer 0 holds JSON, and buffer 1 any bytes that go with it.
    static BUFFERS: RefCell<[Vec<u8>; 2]> = RefCell::default();
    static WORKER: RefCell<Worker> = RefCell::default();
}

/// Gives a buffer this length, and returns the address at which to fill it.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(buffer: usize, length: usize) -> *mut u8 {
    BUFFERS.with_borrow_mut(|buffers| {
        buffers[buffer] = vec![0; length];
        buffers[buffer].as_mut_ptr()
    })
}

/// The address of a buffer.
#[unsafe(no_mangle)]
pub extern "C" fn address(buffer: usize) -> *const u8 {
    BUFFERS.with_borrow(|buffers| buffers[buffer].as_ptr())
}

/// The length of a buffer.
#[unsafe(no_mangle)]
pub extern "C" fn length(buffer: usize) -> usize {
    BUFFERS.with_borrow(|buffers| buffers[buffer].len())
}

/// Replaces the request in the buffers by its reply.
#[unsafe(no_mangle)]
pub extern "C" fn call() {
    let [request, bytes] = BUFFERS.take();
    BUFFERS.set(WORKER.with_borrow_mut(|worker| worker.answer(&request, bytes)));
}
