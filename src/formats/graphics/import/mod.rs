//! Pictures turned into graphics files, or put back into them.

mod atlas;
pub(super) mod cell_pictures;
mod every_use;
pub(super) mod new;
mod others;
pub(super) mod put_back;
mod shared_tiles;
