//! The real program, run in a fresh folder for each test.

mod archive;
mod banner;
mod batch;
mod card;
mod card_files;
mod compress;
mod convert;
mod create;
mod detection;
mod disk;
mod edit;
mod graphics;
mod graphics_unpack;
mod hatena;
mod images;
mod import;
mod inspect;
#[cfg(unix)]
mod interruption;
mod kwz;
#[cfg(unix)]
mod limits;
mod manual;
mod midi;
mod mistakes;
mod odd_files;
mod pairing;
mod recover;
mod repair;
mod safety;
mod signing;
mod sound;
mod sound_files;
mod structure;
mod support;
mod texts;
mod unpack;
mod viewer;
