//! Tests of reading, editing and writing 3DS notes.

mod editing;
mod layout;
mod peers;
mod reading;
mod salvage;
mod support;
mod writing;
