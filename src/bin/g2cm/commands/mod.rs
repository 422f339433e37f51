//! The commands of the program. Each file declares the options of one, and calls the library.
pub mod census;
pub mod classpoly;
pub mod convert;
pub mod curve;
pub mod endo;
pub mod field;
pub mod hilbert;
pub mod invariants;
pub mod lift;
pub mod manual;
pub mod reconstruct;
pub mod verify;
