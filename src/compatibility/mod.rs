//! What serves only the users of older releases.
//!
//! [`work_folders`] takes over the checkpoints of version 1. [`stand_in`] and [`root_order`] let a seed keep the curve
//! that Streng's polynomials gave it, where theta class invariants are computed in their place. The layers below know
//! nothing of this folder: a request hands them these steps. The older calls of the API are in
//! `requests/deprecated.rs`.

pub(crate) mod root_order;
pub(crate) mod stand_in;
pub(crate) mod work_folders;
