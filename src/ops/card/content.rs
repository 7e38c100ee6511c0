//! What only the whole of a note's file tells: its hash, its signature, and whether it is intact.

use parapara_core::Result;
use parapara_core::limits::NOTE_BYTES;
use parapara_flipnote::{Note, Signature};

use super::{Condition, Record};
use crate::model::{CheckOptions, Input};

/// How much is found out. Each level includes those before it, and costs more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Detail {
    Hash,
    Signature,
    Condition,
}

#[derive(Clone)]
pub(super) struct Content {
    sha256: String,
    signature: Option<Signature>,
    condition: Option<Condition>,
}

impl Content {
    pub fn of(input: &Input, detail: Detail) -> Result<Self> {
        let mut content = Self { sha256: input.stored().sha256()?, signature: None, condition: None };
        if detail >= Detail::Signature && input.blob.size() <= NOTE_BYTES.most {
            content.signature = Note::parse(&input.blob.bytes(NOTE_BYTES)?).ok().map(|note| note.signature(None));
        }
        if detail >= Detail::Condition {
            let check = || input.format().handler().check(input, &CheckOptions::default());
            content.condition = Some(match content.signature {
                Some(Signature::Valid) => Condition::Intact,
                _ if check().is_ok_and(|report| report.faults.is_damaged()) => Condition::Damaged,
                _ => Condition::Unverified,
            });
        }
        Ok(content)
    }

    pub fn add_to(self, note: &mut Record) {
        (note.sha256, note.signature, note.condition) = (Some(self.sha256), self.signature, self.condition);
    }
}
