//! What serves only the users of older releases.

pub(crate) mod root_order;
pub(crate) mod stand_in;
pub(crate) mod work_folders;
