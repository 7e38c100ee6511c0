//! The notes on an SD card or in a save: what is there, and putting more where a console finds them.
//!
//! [`catalogue`] reads folders, saves and images. [`add`], [`reindex`] and [`set_stickers`] work on folders, and give a
//! [`Plan`] that changes nothing until it is applied. None of this was tried on a console.

mod add;
mod catalogue;
mod filter;
mod home;
mod lists;
mod plan;
mod record;
mod template;

pub use add::{AddOptions, add};
pub(crate) use catalogue::sort_records;
pub use catalogue::{Catalogue, SortKey, catalogue};
pub use filter::Filter;
pub use lists::{reindex, set_stickers};
pub use plan::{Plan, Step};
pub use record::Record;
pub(crate) use record::Recorder;
pub use template::Template;
