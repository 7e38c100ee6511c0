//! `.tmb` previews.

use parapara_core::Result;
use parapara_core::wording::Setting;
use parapara_flipnote::hatena::Preview;
use parapara_media::png;
use serde_json::json;

use crate::formats::note::describe::add_authors;
use crate::model::{CheckOptions, Conversion, Delivery, Description, Handler, Input, Target, note};
use crate::text::dates;

pub(super) struct Previews;

fn open(input: &Input) -> Result<Preview> {
    Preview::parse(&input.blob.head(Preview::SIZE)?)
}

impl Handler for Previews {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let preview = open(input)?;
        let mut description = Description::new(json!({
            "frame_count": preview.frame_count, "locked": preview.locked, "thumbnail_frame": preview.thumbnail_frame,
            "filename": preview.authors.current.filename, "modified": dates::wall_time(preview.modified).to_string(),
        }));
        description.line("Frames", format_args!("{}, which a preview does not hold", preview.frame_count));
        add_authors(&mut description, &preview.authors, preview.modified);
        Ok(description)
    }

    fn convert(&self, input: &Input, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        if let Some(target) = options.to.filter(|&target| target != Target::Png) {
            return delivery.cannot_become(target, |target| target == Target::Png);
        }
        delivery.uses(&[Setting::Scale, Setting::Thumbnail]);
        let preview = open(input)?;
        let tags = note::tags(&preview.authors, preview.modified, delivery);
        delivery.dated(Some(preview.modified)).file("png", |out| {
            png::write(png::tagged(out, &tags), &preview.thumbnail, delivery.options().picture_scale())
        })
    }
}
