//! Links `shim.c` and PARI. The crate `g2cm` declares their functions, in `src/sys/`.
//!
//! This is a crate of its own because it does not depend on FLINT.
//! So cargo runs its build script in the first seconds of a build, and not after the minutes that FLINT takes.
