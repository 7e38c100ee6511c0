//! `.tmb` previews.

use parapara_core::Result;
use parapara_core::wording::Setting;
use parapara_flipnote::hatena::Preview;
use parapara_media::png;
use serde::Serialize;

use crate::formats::note::describe::{AuthorsFields, add_authors};
use crate::model::{CheckOptions, Conversion, Delivery, Description, Handler, Input, Target, Targets, note};
use crate::text::dates;

pub(super) struct Previews;

#[derive(Serialize)]
struct Fields<'a> {
    frame_count: usize,
    locked: bool,
    thumbnail_frame: usize,
    filename: &'a str,
    modified: String,
    authors: AuthorsFields<'a>,
}

fn open(input: &Input) -> Result<Preview> {
    Preview::parse(&input.blob.head(Preview::SIZE)?)
}

impl Handler for Previews {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let preview = open(input)?;
        let mut description = Description::new(&Fields {
            frame_count: preview.frame_count,
            locked: preview.locked,
            thumbnail_frame: preview.thumbnail_frame,
            filename: &preview.authors.current.filename,
            modified: dates::wall_time(preview.modified).to_string(),
            authors: AuthorsFields::new(&preview.authors, None),
        });
        description.line("Frames", format_args!("{}, which a preview does not hold", preview.frame_count));
        add_authors(&mut description, &preview.authors, preview.modified);
        Ok(description)
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(Targets::PNG)
    }

    fn convert(&self, input: &Input, _: Target, _: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        delivery.uses(&[Setting::Scale, Setting::Thumbnail]);
        let preview = open(input)?;
        let tags = note::tags(&preview.authors, preview.modified, delivery);
        delivery.dated(Some(preview.modified)).file("png", |out| {
            png::write(png::tagged(out, &tags), &preview.thumbnail, delivery.options().picture_scale())
        })
    }
}
