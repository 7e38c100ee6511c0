//! The shape to which black bars bring a picture.

use std::{fmt, str::FromStr};

use parapara_core::{Animation, AnimationInfo, Error, Frame, Result};

use crate::{matte::Matte, raster::Raster};

/// The ratio of a picture's width to its height. It is read from text such as `16:9`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Canvas {
    width: u16,
    height: u16,
}

impl FromStr for Canvas {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
        let sides = text.split_once(':').and_then(|(width, height)| side(width).zip(side(height)));
        let (width, height) = sides.ok_or_else(|| {
            Error::request("not a shape").expected("two whole numbers from 1 to 65535, such as 16:9", text)
        })?;
        Ok(Self { width, height })
    }
}

impl fmt::Display for Canvas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.width, self.height)
    }
}

impl Canvas {
    /// The smallest size of this shape round a picture. At most one side grows, and then to an even length.
    pub(crate) fn around(self, (width, height): (usize, usize)) -> (usize, usize) {
        let grown = |side: usize, other_side: usize, share: u16, other_share: u16| {
            let needed = (other_side as u64 * u64::from(share)).div_ceil(other_share.into());
            if needed > side as u64 { needed.next_multiple_of(2).try_into().unwrap_or(usize::MAX) } else { side }
        };
        (grown(width, height, self.width, self.height), grown(height, width, self.height, self.width))
    }

    /// `animation` between bars, for the formats whose writers take no canvas.
    #[doc(hidden)]
    pub fn holding(self, animation: &mut dyn Animation) -> Result<impl Animation> {
        let info = animation.info();
        let (inner, (width, height)) = (Raster::of_animation(info, 1)?, self.around((info.width, info.height)));
        Raster::new(width, height, &info.palette, 1)?;
        let matte = Matte::new(info, (width, height), ((width - info.width) / 2, (height - info.height) / 2));
        Ok(Letterboxed { animation, inner, matte })
    }
}

struct Letterboxed<'a> {
    animation: &'a mut dyn Animation,
    inner: Raster,
    matte: Matte,
}

impl Animation for Letterboxed<'_> {
    fn info(&self) -> &AnimationInfo {
        self.matte.info()
    }

    fn frame(&mut self, index: usize) -> Result<Frame<'_>> {
        Ok(self.matte.around(&self.inner.frame(self.animation, index)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_one_side_grows() {
        let around = |shape: &str| shape.parse::<Canvas>().unwrap().around((1024, 768));
        let sizes = [(1366, 768), (1024, 1822), (1024, 1024), (1024, 768), (1366, 768)];
        assert_eq!(["16:9", "9:16", "1:1", "4:3", "1920:1080"].map(around), sizes);
        assert!(["", "16", "0:9", "16:0", "-1:2", "1.5:1", "1:99999"].iter().all(|bad| bad.parse::<Canvas>().is_err()));
    }
}
