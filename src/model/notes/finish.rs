//! The last step of every command that writes a note: the console's limits, and the signature.

use parapara_core::wording::Phrase;
use parapara_core::{Error, Result, phrase};
use parapara_flipnote::{AnyDraft, Note, PrivateKey, Signature, Track};
use parapara_media::jpeg;

/// How a note is signed, and whether the console's limits apply to it.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Finish {
    /// The key that signs the note. Without one, only an unchanged note has a signature.
    pub key: Option<PrivateKey>,
    /// Whether a note may hold more than a console does.
    pub ignore_limits: bool,
}

/// Whether `limit`, an error from a draft's `over_limits`, says that `track` is too long.
pub(crate) fn is_about(limit: &Error, track: Track) -> bool {
    limit.to_string().contains(&format!("{track} track"))
}

impl Finish {
    /// Checks `draft` against the console's limits, signs it if there is a key, and gives the bytes of its file.
    pub(crate) fn bytes_of(&self, draft: &impl AnyDraft, warn: &dyn Fn(&Error)) -> Result<Vec<u8>> {
        self.bytes_advising(draft, |limit| limit, warn)
    }

    /// Like [`Finish::bytes_of`], where `advise` adds the operation's own hint to the error for each exceeded limit.
    pub(crate) fn bytes_advising(
        &self,
        draft: &impl AnyDraft,
        advise: impl Fn(Error) -> Error,
        warn: &dyn Fn(&Error),
    ) -> Result<Vec<u8>> {
        let mut exceeded = draft.over_limits();
        if !exceeded.is_empty() && draft.is_unchanged() {
            exceeded.clear();
        }
        if !exceeded.is_empty() && !self.ignore_limits {
            let problems = exceeded.into_iter().map(|limit| Phrase::from(advise(limit)));
            let all = problems.reduce(|one, other| phrase!("{}; and {}", one, other));
            return Err(Error::over_limit(all.unwrap_or_default()));
        }
        exceeded.iter().for_each(warn);
        let bytes = match &self.key {
            Some(key) => draft.to_signed_bytes(key, jpeg::encode)?,
            None => draft.to_bytes(jpeg::encode)?,
        };
        let signature = Note::parse(&bytes)?.signature(None);
        let verdict = match signature {
            Signature::Valid => return Ok(bytes),
            Signature::Absent => "the note is not signed: it plays on computers, but a console will refuse it",
            Signature::Invalid => "the note is not signed with the console's key, so a console will refuse it",
        };
        warn(&Error::request(verdict));
        Ok(bytes)
    }
}
