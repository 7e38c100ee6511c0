//! What a file says about itself.

/// The texts that players and photo libraries show. One that is missing or empty is not written.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tags {
    /// The name of the work.
    pub title: Option<String>,
    /// Who made it.
    pub artist: Option<String>,
    /// When it was made, as `2010-05-31` or `2010-05-31T20:02:36`. WAV and FLAC keep only the day.
    pub date: Option<String>,
    /// Any remark.
    pub comment: Option<String>,
}

impl Tags {
    /// Each text that is set, with a format's name for it. `names` are in the order of the fields.
    pub(crate) fn named<K>(&self, names: [K; 4]) -> impl Iterator<Item = (K, &str)> {
        let texts = [&self.title, &self.artist, &self.date, &self.comment];
        // Several formats end a text at a zero, so all get the same part.
        let texts = texts.map(|text| text.as_deref().and_then(|text| text.split('\0').next()).unwrap_or(""));
        names.into_iter().zip(texts).filter(|(_, text)| !text.is_empty())
    }

    pub(crate) fn without_time(mut self) -> Self {
        if let Some(date) = &mut self.date {
            date.truncate(date.find('T').unwrap_or(date.len()));
        }
        self
    }
}
