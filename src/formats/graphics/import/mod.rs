//! Pictures turned into graphics files, or put back into them.

pub(super) mod new;
pub(super) mod put_back;
mod shared_tiles;
mod still;
