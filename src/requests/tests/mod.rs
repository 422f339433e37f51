//! Tests of the requests, through the public API.

mod cancellation;
mod options;
mod proof;
