//! Ordinary files as sources of bytes, which any number of threads can read at once.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use parapara_core::{Result, Source};

#[cfg(windows)]
use super::windows::InputFile;
use crate::storage::Blob;

#[cfg(unix)]
struct InputFile(File);

#[cfg(unix)]
impl InputFile {
    fn new(file: File) -> Self {
        Self(file)
    }

    fn with<T>(&self, read: impl FnOnce(&File) -> io::Result<T>) -> io::Result<T> {
        read(&self.0)
    }
}

pub(super) struct OpenFile {
    file: InputFile,
    size: u64,
    /// A copy of the first bytes, which format detection and then the parser ask for several times.
    head: Vec<u8>,
}

impl OpenFile {
    pub fn new(file: File, size: u64) -> Self {
        let mut head = vec![0; size.min(Blob::HEAD as u64) as usize];
        // A file on a failing card is still worth opening. Whoever needs these bytes will meet the error.
        read_file_at(&file, 0, &mut head).unwrap_or_else(|_| head.clear());
        Self { file: InputFile::new(file), size, head }
    }
}

impl Source for OpenFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        if offset + buffer.len() as u64 <= self.head.len() as u64 {
            return self.head.read_at(offset, buffer);
        }
        Ok(self.file.with(|file| read_file_at(file, offset, buffer))?)
    }
}

/// A file that is opened anew for each read.
pub(super) struct ClosedFile {
    pub path: PathBuf,
    pub size: u64,
}

impl Source for ClosedFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        Ok(read_file_at(&File::open(&self.path)?, offset, buffer)?)
    }
}

#[cfg(unix)]
fn read_file_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset)
}

#[cfg(windows)]
fn read_file_at(file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
    let mut done = 0;
    while done < buffer.len() {
        match std::os::windows::fs::FileExt::seek_read(file, &mut buffer[done..], offset + done as u64)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => done += count,
        }
    }
    Ok(())
}
