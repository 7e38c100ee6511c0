//! Flipnote Studio animations. This crate takes bytes and gives values; it opens no file.
//!
//! [`Note`] is the way in: its metadata, its frames as an [`Animation`](parapara_core::Animation), and its sound.
//! [`ppm::Draft`] and [`kwz::Draft`] make and edit notes.

mod author;
pub mod card;
mod editing;
pub mod hatena;
mod key;
pub mod kwz;
mod metadata;
mod note;
mod playback;
pub mod ppm;
mod salvage;
mod speed;

pub use author::{Author, Authors, ConsoleId, Region};
pub use key::{PrivateKey, PublicKey, Signature};
pub use metadata::{Metadata, NoteKind, Timestamp, Track};
pub use note::{Note, Verdict};
pub use playback::Selection;
pub use salvage::Salvage;
pub use speed::Speed;
