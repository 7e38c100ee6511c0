//! The notes on an SD card or in a save: what is there, and putting more where a console finds them.

mod add;
mod app_folder;
mod catalogue;
mod content;
mod copies;
mod families;
mod filter;
mod lineage;
mod lists;
mod people;
mod plan;
mod record;
mod stickers;
mod template;

pub use add::AddOptions;
pub(crate) use catalogue::sort_records;
pub use catalogue::{Catalogue, SortKey};
pub use families::{Family, Relative};
pub use filter::Filter;
pub(crate) use filter::UNSELECTED_NOTE;
pub use people::Person;
pub use plan::{Plan, Step};
pub use record::{Condition, Record};
pub(crate) use record::{RecordMaker, person_id};
pub use template::Template;
