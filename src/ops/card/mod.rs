//! The notes on an SD card or in a save: what is there, and putting more where a console finds them.

mod add;
mod app_folder;
mod catalogue;
mod filter;
mod lists;
mod plan;
mod record;
mod template;

pub use add::AddOptions;
pub(crate) use catalogue::sort_records;
pub use catalogue::{Catalogue, SortKey};
pub use filter::Filter;
pub use plan::{Plan, Step};
pub use record::Record;
pub(crate) use record::RecordMaker;
pub use template::Template;
