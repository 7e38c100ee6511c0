//! A few values that cost work to make, kept for the next time that they are wanted.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock};

use super::locked::locked;

/// The values of the `COUNT` keys that were asked for last.
pub(crate) struct Recent<Key, Value, const COUNT: usize>(Mutex<VecDeque<(Key, Arc<OnceLock<Value>>)>>);

impl<Key, Value, const COUNT: usize> Default for Recent<Key, Value, COUNT> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Key: PartialEq, Value, const COUNT: usize> Recent<Key, Value, COUNT> {
    /// The place for the value of `key`, which is empty if the key is new or has been forgotten.
    pub fn entry(&self, key: Key) -> Arc<OnceLock<Value>> {
        let mut recent = locked(&self.0);
        let known = recent.iter().position(|(own, _)| *own == key).and_then(|at| recent.remove(at));
        let (key, value) = known.unwrap_or((key, Arc::default()));
        recent.truncate(COUNT - 1);
        recent.push_front((key, value.clone()));
        value
    }

    /// The value of `key`, which `make` gives if it is not kept. A failure is not kept. No lock is held meanwhile, so
    /// `make` may use Rayon, and two threads may both make the value.
    pub fn get<E>(&self, key: Key, make: impl FnOnce() -> Result<Value, E>) -> Result<Value, E>
    where
        Value: Clone,
    {
        let entry = self.entry(key);
        let value = entry.get().cloned().map_or_else(make, Ok)?;
        Ok(entry.get_or_init(|| value).clone())
    }
}
