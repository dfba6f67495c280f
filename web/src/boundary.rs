//! What the module and `page/worker/core.ts` see of each other: two buffers, and three functions each way.

#![allow(unsafe_code, reason = "exports and imports are unsafe to declare, though not to use")]

use std::cell::RefCell;
use std::panic;
use std::time::Duration;

use serde_json::json;

use crate::request::{Reply, Workbench};

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// The milliseconds since some fixed moment.
    safe fn milliseconds() -> f64;
    /// Copies a reply out: its JSON, and any bytes that go with it.
    safe fn reply(json: *const u8, json_length: usize, bytes: *const u8, bytes_length: usize);
    /// Copies out the message of a panic, after which the module is of no more use.
    safe fn panicked(message: *const u8, length: usize);
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = RefCell::default();
    static WORKBENCH: RefCell<Workbench> = RefCell::default();
}

pub fn now() -> Duration {
    Duration::from_secs_f64(milliseconds() / 1000.0)
}

/// Is called once, before all else.
#[unsafe(no_mangle)]
pub extern "C" fn start() {
    panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        panicked(message.as_ptr(), message.len());
    }));
}

/// Gives room for the next request.
#[unsafe(no_mangle)]
pub extern "C" fn prepare(length: usize) -> *mut u8 {
    REQUEST.set(vec![0; length]);
    REQUEST.with_borrow_mut(|request| request.as_mut_ptr())
}

/// Carries out the request in that room, which is JSON and then any bytes that go with it.
#[unsafe(no_mangle)]
pub extern "C" fn obey(json_length: usize) {
    let request = REQUEST.take();
    let (json, bytes) = request.split_at(json_length);
    let outcome = WORKBENCH.with_borrow_mut(|workbench| workbench.obey(serde_json::from_slice(json)?, bytes));
    let (json, bytes) = match outcome {
        Ok(Reply::Json(value)) => (json!({ "value": value }), Vec::new()),
        Ok(Reply::Bytes(bytes)) => (json!({ "hasBytes": true }), bytes),
        Err(error) => (json!({ "error": format!("{error:#}") }), Vec::new()),
    };
    let json = json.to_string();
    reply(json.as_ptr(), json.len(), bytes.as_ptr(), bytes.len());
}
