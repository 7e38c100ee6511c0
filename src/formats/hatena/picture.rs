//! `.ntft`, `.npf` and `.nbf` pictures.

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, limits, phrase};
use parapara_flipnote::hatena::{Image, ImageKind};
use parapara_media::png;
use serde_json::json;

use crate::model::{CheckOptions, Conversion, Delivery, Description, Handler, Input, Target};

pub(crate) struct Pictures;

fn open(input: &Input) -> Result<Image> {
    let kind = match input.format().name() {
        "npf" => ImageKind::Npf,
        "nbf" => ImageKind::Nbf,
        _ => ImageKind::Ntft,
    };
    Image::parse(&input.blob.bytes(limits::GRAPHICS_BYTES)?, kind)
}

impl Handler for Pictures {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let image = open(input)?;
        let (width, height) = image.size(None, None);
        let mut description =
            Description::new(json!({ "stored_pixels": image.stored_pixels(), "width": width, "height": height }));
        description.line("Size", format_args!("not stated; {width}x{height} is usual for its length"));
        Ok(description)
    }

    fn convert(&self, input: &Input, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        if let Some(target) = options.to.filter(|&target| target != Target::Png) {
            return delivery.cannot_become(target, |target| target == Target::Png);
        }
        delivery.uses(&[Setting::Scale, Setting::Width, Setting::Height]);
        let image = open(input)?;
        if image.stored_pixels() == 0 {
            return delivery.nothing("empty picture", "it has no pixels");
        }
        let (width, height) = image.size(options.graphics.companions.width, options.graphics.height);
        delivery.file("png", |out| {
            if options.graphics.companions.width.is_none() {
                let guess = format!("the file does not state its size, and {width}x{height} is assumed");
                delivery.warn(&Error::request(guess).advising(phrase!(
                    "{} and {} set another",
                    Setting::Width,
                    Setting::Height
                )));
            }
            png::write_rgba(out, width, &image.cropped(width, height)?, delivery.options().picture_scale())
        })
    }
}
