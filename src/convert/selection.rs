//! Applies a run's filter and name template to what the walk finds.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use md5::{Digest, Md5};
use parapara_core::limits::NOTE_BYTES;
use parapara_core::wording::Setting;
use parapara_core::{Result, Within};

use super::flags::{FILTERS, UsedFlags};
use super::overlap::{EARLIER_RESULT, Overlap};
use super::{Options, Target};
use crate::card::Recorder;
use crate::formats::Kind;
use crate::{Found, Input};

/// The hexadecimal digits of a note's hash that go into names.
const HASH_DIGITS: usize = 12;

pub(super) struct Selection<'a> {
    options: &'a Options,
    used_flags: &'a UsedFlags,
    recorder: Recorder,
    ledger: Ledger,
    overlap: &'a Overlap,
}

impl<'a> Selection<'a> {
    pub fn new(options: &'a Options, used_flags: &'a UsedFlags, output: &Path, overlap: &'a Overlap) -> Self {
        let ledger = Ledger { folder: output.into(), owners: HashMap::new(), read: 0 };
        Self { options, used_flags, recorder: Recorder::default(), ledger, overlap }
    }

    pub fn apply(&mut self, found: Found) -> Found {
        let is_active = !self.options.filter.is_empty() || self.options.name.is_some();
        match found {
            Found::Input(input) if self.is_result(&input) => Found::PassedOver(input.path().into(), EARLIER_RESULT),
            Found::Input(mut input) if is_active && input.format().kind() == Kind::Note => {
                match self.select(&mut input) {
                    Ok(true) => Found::Input(input),
                    Ok(false) => Found::PassedOver(input.path().into(), "unselected note"),
                    Err(error) => Found::Failed(input.path().into(), error),
                }
            }
            other => other,
        }
    }

    /// Whether it is a note that a run with a template has named.
    fn is_result(&mut self, input: &Input) -> bool {
        let place = self.options.name.as_ref().and_then(|_| self.overlap.place_of_note(input.path()));
        place.is_some_and(|place| self.ledger.has(&place.with_extension("")))
    }

    fn select(&mut self, input: &mut Input) -> Result<bool> {
        self.used_flags.add(FILTERS);
        let record = match self.recorder.record(input) {
            Ok(record) if !self.options.filter.accepts(&record) => return Ok(false),
            Ok(record) => Some(record),
            Err(_) if self.options.salvage && self.options.filter.is_empty() => None,
            Err(error) => return Err(error),
        };
        if let Some(template) = self.options.name.as_ref().filter(|_| !self.options.join) {
            self.used_flags.add(&[Setting::Name]);
            let digest = Md5::digest(input.blob.bytes(NOTE_BYTES)?);
            let hash = base16ct::lower::encode_string(&digest[..HASH_DIGITS / 2]);
            let stem = record.map_or_else(|| input.stem.clone(), |record| template.render(&record, &hash));
            // A long name may have been cut before its hash.
            let is_unique = template.has_hash() && stem.to_string_lossy().contains(&hash);
            // Notes are recorded in any case, so that a later run knows them for results.
            let is_note = self.options.to.is_some_and(Target::is_note);
            input.stem = if is_unique && !is_note { stem } else { self.ledger.claim(stem, &hash)? };
        }
        Ok(true)
    }
}

/// A file in the output folder that says which note has which name, so that later and parallel runs agree.
struct Ledger {
    folder: PathBuf,
    /// The hash of the note that has each name, in lower case.
    owners: HashMap<String, String>,
    /// How much of the file `owners` holds.
    read: u64,
}

impl Ledger {
    const NAME: &str = ".parapara-names";

    /// `stem` if it is free or this note's, and otherwise `stem` with the note's hash.
    fn claim(&mut self, mut stem: PathBuf, hash: &str) -> Result<PathBuf> {
        let path = self.folder.join(Self::NAME);
        while !self.try_claim(&path, &stem, hash).within(path.display())? {
            stem.as_mut_os_string().push(format!("_{hash}"));
        }
        Ok(stem)
    }

    /// Whether some note has this name.
    fn has(&mut self, stem: &Path) -> bool {
        let file = File::open(self.folder.join(Self::NAME)).ok().filter(|file| file.lock_shared().is_ok());
        file.is_some_and(|mut file| self.catch_up(&mut file).is_ok()) && self.owners.contains_key(&Self::key(stem))
    }

    fn key(stem: &Path) -> String {
        stem.to_string_lossy().to_lowercase().replace(['\\', '\n'], "/")
    }

    /// Takes in what has been added to the file, and gives that.
    fn catch_up(&mut self, file: &mut File) -> Result<Vec<u8>> {
        let mut news = Vec::new();
        file.seek(SeekFrom::Start(self.read))?;
        self.read += file.read_to_end(&mut news)? as u64;
        for (owner, name) in String::from_utf8_lossy(&news).lines().filter_map(|line| line.split_once(' ')) {
            self.owners.entry(name.into()).or_insert_with(|| owner.into());
        }
        Ok(news)
    }

    fn try_claim(&mut self, path: &Path, stem: &Path, hash: &str) -> Result<bool> {
        let key = Self::key(stem);
        if !self.owners.contains_key(&key) {
            fs::create_dir_all(&self.folder)?;
            let mut file = File::options().read(true).append(true).create(true).open(path)?;
            file.lock()?;
            let news = self.catch_up(&mut file)?;
            if !self.owners.contains_key(&key) {
                // An interrupted run may have left half a line.
                let start = if news.last().is_some_and(|&last| last != b'\n') { "\n" } else { "" };
                file.write_all(format!("{start}{hash} {key}\n").as_bytes())?;
            }
        }
        Ok(self.owners.entry(key).or_insert_with(|| hash.into()) == hash)
    }
}
