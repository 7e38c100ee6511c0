//! The real program, run in a fresh folder for each test.

mod batch;
mod convert;
mod create;
mod edit;
mod inspect;
mod repair;
mod safety;
mod support;
mod unpack;
