//! Changes to a draft's list of frames. The thumbnail stays with its frame, and effects with theirs.

/// The methods that the drafts of both consoles share. A draft has the fields `frames`, `thumbnail_frame` and `tracks`,
/// and the methods `set_track` and `music_during`.
macro_rules! frame_editing {
    () => {
        /// The frame from which the thumbnail is made.
        pub fn thumbnail_frame(&self) -> usize {
            self.thumbnail_frame
        }

        /// Sets [`Draft::thumbnail_frame`] to a frame that the draft has.
        pub fn set_thumbnail_frame(&mut self, index: usize) -> Result<()> {
            if index != self.thumbnail_frame {
                self.check_range(&(index..index.saturating_add(1)))?;
                self.thumbnail_frame = index;
            }
            Ok(())
        }

        /// The frames.
        pub fn frames(&self) -> &[Frame] {
            &self.frames
        }

        /// The frames, to draw on, recolour, reorder, or flag for effects.
        pub fn frames_mut(&mut self) -> &mut [Frame] {
            &mut self.frames
        }

        /// Adds a frame at the end.
        pub fn push(&mut self, frame: Frame) {
            self.frames.push(frame);
        }

        /// Adds frames before frame `at`, or at the end if that is the number of frames. The music stays as it is.
        pub fn insert(&mut self, at: usize, frames: impl IntoIterator<Item = Frame>) -> Result<()> {
            let count = self.frames.len();
            if at > count {
                return Err(Error::request("the note has no such place").expected(format_args!("0 to {count}"), at));
            }
            self.frames.splice(at..at, frames);
            if (at..count).contains(&self.thumbnail_frame) {
                self.thumbnail_frame += self.frames.len() - count;
            }
            Ok(())
        }

        /// Removes frames. The music stays as it is.
        pub fn delete(&mut self, frames: Range<usize>) -> Result<()> {
            self.check_range(&frames)?;
            self.frames.drain(frames.clone());
            let removed_before = self.thumbnail_frame.clamp(frames.start, frames.end) - frames.start;
            self.thumbnail_frame = (self.thumbnail_frame - removed_before).min(self.frames.len().saturating_sub(1));
            Ok(())
        }

        /// Keeps only these frames, and the music that plays during them.
        pub fn trim(&mut self, frames: Range<usize>) -> Result<()> {
            self.check_range(&frames)?;
            if frames.len() < self.frames.len() {
                self.tracks[0] = self.music_during(frames.clone());
                self.thumbnail_frame = self.thumbnail_frame.clamp(frames.start, frames.end - 1) - frames.start;
                self.frames.truncate(frames.end);
                self.frames.drain(..frames.start);
            }
            Ok(())
        }

        /// Drops the music that outlasts the frames.
        pub fn trim_music(&mut self) {
            self.tracks[0] = self.music_during(0..self.frames.len());
        }

        /// Turns the frames round. The music stays as it is.
        pub fn reverse(&mut self) {
            self.frames.reverse();
            self.thumbnail_frame = self.frames.len().saturating_sub(self.thumbnail_frame + 1);
        }

        fn check_range(&self, frames: &Range<usize>) -> Result<()> {
            let count = self.frames.len();
            if frames.is_empty() {
                Err(Error::request("the range holds no frame"))
            } else if frames.end > count {
                let known = count.checked_sub(1).map_or("none".to_owned(), |last| format!("0 to {last}"));
                Err(Error::request("the note has no such frame").expected(known, frames.end - 1))
            } else {
                Ok(())
            }
        }

        /// Removes a track, and for an effect the flags that start it.
        pub fn remove_track(&mut self, track: Track) -> Result<()> {
            self.set_track(track, &[])?;
            if let Some(effect) = (track as usize).checked_sub(1) {
                self.frames.iter_mut().for_each(|frame| frame.effects[effect] = false);
            }
            Ok(())
        }
    };
}

pub(crate) use frame_editing;
