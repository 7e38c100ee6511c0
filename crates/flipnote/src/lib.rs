//! Flipnote Studio animations. This crate takes bytes and gives values; it opens no file.
//!
//! [`Note`] is the way in: its metadata, its frames as an [`Animation`](parapara_core::Animation), and its sound.
//! [`ppm::Draft`] and [`kwz::Draft`] make and edit notes, and [`AnyDraft`] lets one function do so for both.
//!
//! ```
//! use parapara_core::Animation;
//! use parapara_flipnote::{Note, Selection, Timestamp, ppm};
//!
//! let mut draft = ppm::Draft::new("Ada", "5A0B1C200D3E4F50".parse()?, Timestamp(800_000_000))?;
//! let mut frame = ppm::Frame::default();
//! frame.layers[0].set(0, 0, true);
//! draft.push(frame);
//! let file = draft.to_bytes()?;
//!
//! let note = Note::parse(&file)?;
//! assert_eq!(note.metadata().authors.current.name, "Ada");
//! let mut animation = note.animation(&Selection::default())?;
//! let pixels = animation.frame(0)?.pixels;
//! assert_eq!(pixels.len(), ppm::WIDTH * ppm::HEIGHT);
//! assert_ne!(pixels[0], pixels[1]);
//! # Ok::<(), parapara_core::Error>(())
//! ```

#![forbid(unsafe_code)]

mod any;
mod author;
pub mod card;
mod document;
mod editing;
pub mod hatena;
mod ink;
mod key;
pub mod kwz;
mod layout_file;
mod metadata;
mod note;
mod playback;
pub mod ppm;
mod salvage;
mod speed;

pub use any::{AnyDraft, AnyFrame};
pub use author::{Author, Authors, ConsoleId, Region};
pub use ink::Ink;
pub use key::{PrivateKey, PublicKey, Signature};
pub use metadata::{Metadata, NoteKind, Timestamp, Track};
pub use note::{Note, Verdict};
pub use playback::Selection;
pub use salvage::Salvage;
pub use speed::Speed;
