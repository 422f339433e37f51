//! What has been released keeps working: the items of the library, the examples, and the words of the command line.
//!
//! The first two are checked by the compiler, and nothing of them runs. `python/tests/test_released.py` does the same
//! for the Python package. At a release, add what is new to each list, and remove nothing.

mod command_line;
mod library;

/// The examples of all releases, byte for byte as they were. An example that changed between two releases is kept in
/// both forms.
#[allow(dead_code, deprecated, clippy::all)]
#[rustfmt::skip]
mod examples {
    mod class_polynomials;
    mod secure_curve;
    mod typed_results;
}
