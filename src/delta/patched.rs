//! A patch's result as a list of stretches, so that it takes no more memory than what the patch adds.

use std::sync::Arc;

use parapara_core::{Error, Result, Source, limits};

use crate::storage::Blob;

#[derive(Clone, Copy)]
enum Stretch {
    /// From this offset of the base.
    Base(u64),
    /// So many of the added bytes from an offset on, repeated as often as it takes.
    Added { start: usize, period: usize },
}

pub(super) struct Patched {
    base: Blob,
    added: Vec<u8>,
    /// Each with the offset at which it starts.
    stretches: Vec<(u64, Stretch)>,
    size: u64,
}

impl Patched {
    pub fn new(base: &Blob) -> Self {
        Self { base: base.clone(), added: Vec::new(), stretches: Vec::new(), size: 0 }
    }

    fn push(&mut self, stretch: Stretch, length: u64) -> Result<()> {
        self.stretches.extend((length > 0).then_some((self.size, stretch)));
        self.size = self.size.saturating_add(length);
        limits::PATCHED_BYTES.check(self.size)?;
        limits::PATCH_BYTES.check((self.added.len() + size_of_val(&self.stretches[..])) as u64)
    }

    /// Appends `length` bytes, which are `pattern` over and over.
    pub fn add(&mut self, pattern: &[u8], length: u64) -> Result<()> {
        let start = self.added.len();
        self.added.extend(pattern);
        self.push(Stretch::Added { start, period: pattern.len() }, length)
    }

    pub fn copy_base(&mut self, from: u64, length: u64) -> Result<()> {
        let end = from.saturating_add(length);
        if end > self.base.size() {
            return Err(super::wrong_base().expected(format_args!("at least {end} bytes"), self.base.size()));
        }
        self.push(Stretch::Base(from), length)
    }

    /// Appends a copy of the result itself, which may run on into what it appends.
    pub fn copy_earlier(&mut self, from: u64, length: u64) -> Result<()> {
        let behind = self.size.checked_sub(from).filter(|&behind| behind > 0);
        let period = behind
            .ok_or_else(|| Error::malformed("the patch is damaged: it copies what is not there yet"))?
            .min(length);
        limits::PATCH_BYTES.check(self.added.len() as u64 + period)?;
        self.add(&self.read_range(from..from + period, "copy")?, length)
    }

    pub fn into_blob(self) -> Blob {
        Blob::over(Arc::new(self))
    }
}

impl Source for Patched {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, mut offset: u64, mut buffer: &mut [u8]) -> Result<()> {
        self.check_range(&(offset..offset.saturating_add(buffer.len() as u64)), "data")?;
        let mut number = self.stretches.partition_point(|&(start, _)| start <= offset);
        while !buffer.is_empty() {
            let ((first, stretch), end) =
                (self.stretches[number - 1], self.stretches.get(number).map_or(self.size, |next| next.0));
            let part;
            (part, buffer) = buffer.split_at_mut((end - offset).min(buffer.len() as u64) as usize);
            match stretch {
                Stretch::Base(from) => self.base.read_at(from + offset - first, part)?,
                Stretch::Added { start, period: 1 } => part.fill(self.added[start]),
                Stretch::Added { start, period } => {
                    let (pattern, phase) =
                        (&self.added[start..start + period], ((offset - first) % period as u64) as usize);
                    let (head, rest) = part.split_at_mut(part.len().min(period - phase));
                    head.copy_from_slice(&pattern[phase..phase + head.len()]);
                    rest.chunks_mut(period).for_each(|chunk| chunk.copy_from_slice(&pattern[..chunk.len()]));
                }
            }
            (offset, number) = (end, number + 1);
        }
        Ok(())
    }
}
