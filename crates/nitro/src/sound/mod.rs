//! Sound: archives, sequences, banks, waves and streams, and a player that follows the console's driver.

mod bank;
mod bank_ranges;
mod command;
mod driver;
mod encode;
mod header;
mod instrument;
mod midi;
mod sdat;
mod sdat_layout;
mod sdat_tables;
mod sequence;
mod soundfont;
mod stream;
mod text;
mod wave;

pub use bank::Bank;
pub use driver::{Interpolation, Length, Loop, RATE as SAMPLE_RATE, Render, RenderOptions, Song, Timing};
pub use instrument::{Instrument, Program, Region, Tone};
pub use midi::Converted;
pub use sdat::{
    BankRecord, Group, GroupItem, Named, Player, Sdat, SequenceArchiveRecord, SequenceRecord, StreamPlayer,
    StreamRecord, WaveArchiveRecord,
};
pub use sdat_layout::SdatLayout;
pub use sequence::{Effect, Playing, Sequence, SequenceArchive};
pub use stream::Stream;
pub use wave::{Encoding, Wave, WaveArchive};
