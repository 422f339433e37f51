//! What serves only the users of older releases.

pub(crate) mod root_order;
pub(crate) mod work_folders;
