//! The notes that a tidy run has taken, by which it knows their copies.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use parapara_core::Error;
use parapara_flipnote::{Note, Signature};
use sha2::{Digest, Sha256};

use crate::model::Input;
use crate::ops::card::Record;

#[derive(Default)]
pub(super) struct Copies {
    hashes: HashSet<[u8; 32]>,
    /// The path of the first copy of each note, and the stem of its result.
    first: HashMap<(String, String, u32), (PathBuf, PathBuf)>,
}

impl Copies {
    /// Whether no earlier note had these bytes.
    pub fn is_new(&mut self, bytes: &[u8]) -> bool {
        self.hashes.insert(Sha256::digest(bytes).into())
    }

    /// A warning if a new and named `input` claims to be a note that was taken before. The copy that came first has the
    /// plainer name, which must not be mistaken for a sign that it is the better one.
    pub fn difference(&mut self, input: &Input, bytes: &[u8], record: &Record, is_joined: bool) -> Option<Error> {
        let (filename, id, time) = record.identity();
        let own = || (input.path().to_owned(), input.stem.clone());
        let (path, stem) = self.first.entry((filename.into(), id.into(), time)).or_insert_with(own);
        if path == input.path() {
            return None;
        }
        let verdict = match Note::parse(bytes).ok()?.signature(None) {
            Signature::Valid => "this copy is the intact one",
            Signature::Invalid => "this copy's signature fails",
            _ => "this copy has no signature to tell whether it is intact",
        };
        let [theirs, ours] = [&*stem, &input.stem].map(|stem| stem.display());
        let problem = format!("it differs from its copy {}, so both are converted: {verdict}", path.display());
        let names = format!("its result is {ours}, and that of the other {theirs}");
        Some(if is_joined { Error::malformed(problem) } else { Error::malformed(problem).advising(names) })
    }
}
