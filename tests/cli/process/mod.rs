//! The program as a process: its files, signals, limits, launchers and work folders.

mod files;
mod launchers;
mod machines;
mod outputs;
mod resume;
