//! The real program, run in a fresh folder for each test.

mod archive;
mod assets;
mod banner;
mod batch;
mod bundle_tools;
mod bundles;
mod canvas;
mod card;
mod card_files;
mod collection;
mod compress;
mod convert;
mod create;
mod detection;
mod disk;
mod edit;
mod extensions;
mod games;
mod graphics;
mod graphics_unpack;
mod hatena;
mod images;
mod import;
mod inspect;
#[cfg(unix)]
mod interruption;
mod join;
mod kwz;
#[cfg(unix)]
mod limits;
mod making;
mod manual;
mod messages;
mod midi;
mod mistakes;
mod odd_files;
mod pairing;
#[cfg(unix)]
mod pairs;
mod probe;
mod recover;
mod repair;
mod reruns;
mod safety;
mod sharing;
mod signing;
mod sound;
mod sound_files;
mod structure;
mod support;
mod tags;
mod texts;
mod tidy;
mod translating;
#[cfg(unix)]
mod unpack;
#[cfg(unix)]
mod unused_flags;
mod viewer;
#[cfg(unix)]
mod windows;
#[cfg(unix)]
mod writers;
