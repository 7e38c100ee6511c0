//! Tests of reading, editing and writing DSi notes.

mod corpus;
mod editing;
mod keys;
mod limits;
mod properties;
mod raw;
mod reading;
mod rewriting;
mod salvage;
mod support;
