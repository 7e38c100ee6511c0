//! Bytes that are read only when, and as far as, they are needed.

use std::borrow::Cow;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use parapara_core::limits::{self, Limit};
use parapara_core::{Error, Result};

/// The content of an input. Clones share it.
#[derive(Debug, Clone)]
pub(crate) struct Blob {
    store: Arc<Store>,
    size: u64,
}

#[derive(Debug)]
enum Store {
    File(Mutex<File>),
    Memory(Vec<u8>),
}

impl From<Vec<u8>> for Blob {
    fn from(bytes: Vec<u8>) -> Self {
        Self { size: bytes.len() as u64, store: Arc::new(Store::Memory(bytes)) }
    }
}

impl Blob {
    /// Opens a file, a device or a pipe, for reading only.
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path)?;
        // Seeking also measures a device, whose metadata says 0.
        match file.seek(SeekFrom::End(0)) {
            Ok(size) => Ok(Self { store: Arc::new(Store::File(Mutex::new(file))), size }),
            Err(_) => Self::drain(file),
        }
    }

    /// Reads all of a stream that cannot seek.
    pub fn drain(stream: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        stream.take(limits::PIPED_BYTES.most + 1).read_to_end(&mut bytes)?;
        limits::PIPED_BYTES.check(bytes.len() as u64)?;
        Ok(bytes.into())
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// All of the content, if `limit` allows that much.
    pub fn bytes(&self, limit: Limit) -> Result<Cow<'_, [u8]>> {
        limit.check(self.size)?;
        self.head(self.size as usize)
    }

    /// The first `length` bytes, or all if there are fewer.
    pub fn head(&self, length: usize) -> Result<Cow<'_, [u8]>> {
        let length = self.size.min(length as u64);
        match &*self.store {
            Store::Memory(bytes) => Ok(Cow::Borrowed(&bytes[..length as usize])),
            Store::File(file) => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                let mut bytes = Vec::with_capacity(length as usize);
                file.rewind()?;
                (&mut *file).take(length).read_to_end(&mut bytes)?;
                if bytes.len() as u64 != length {
                    return Err(Error::malformed("the file shrank while it was read").expected(length, bytes.len()));
                }
                Ok(Cow::Owned(bytes))
            }
        }
    }
}
