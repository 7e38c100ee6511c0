//! `.ntft`, `.npf` and `.nbf` pictures.

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_flipnote::hatena::{Image, ImageKind};
use parapara_media::{import, png};
use serde::Serialize;

use crate::model::{
    CheckOptions, Conversion, Delivery, Description, GraphicsOptions, Handler, Import, Input, Make, NewContent,
    NewFiles, Target, Targets,
};

#[derive(Serialize)]
struct Fields {
    stored_pixels: usize,
    width: usize,
    height: usize,
}

pub(super) struct Pictures(pub ImageKind);

fn open(input: &Input, kind: ImageKind) -> Result<Image> {
    Image::parse(&input.blob.bytes(limits::GRAPHICS_BYTES)?, kind)
}

impl Handler for Pictures {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let image = open(input, self.0)?;
        let (width, height) = image.size(None, None);
        let mut description = Description::new(&Fields { stored_pixels: image.stored_pixels(), width, height });
        description.line("Size", format_args!("not stated; {width}x{height} is usual for its length"));
        Ok(description)
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(Targets::PNG)
    }

    fn convert(&self, input: &Input, _: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        convert(input, self.0, &options.graphics, delivery)
    }

    fn maker(&self) -> Option<Make> {
        Some(match self.0 {
            ImageKind::Npf => |request| make(request, ImageKind::Npf),
            ImageKind::Nbf => |request| make(request, ImageKind::Nbf),
            _ => |request| make(request, ImageKind::Ntft),
        })
    }
}

pub(in crate::formats) fn convert(
    input: &Input,
    kind: ImageKind,
    options: &GraphicsOptions,
    delivery: &Delivery<'_>,
) -> Result<()> {
    delivery.uses(&[Setting::Scale, Setting::Width, Setting::Height]);
    let image = open(input, kind)?;
    if image.stored_pixels() == 0 {
        return delivery.nothing("empty picture", "it has no pixels");
    }
    let (width, height) = image.size(options.companions.width, options.height);
    delivery.file("png", |out| {
        if options.companions.width.is_none() {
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

fn make(request: &Import<'_>, kind: ImageKind) -> Result<NewFiles> {
    let path = request.only_input()?;
    let picture = request
        .workspace
        .open_blob(path)
        .and_then(|blob| import::picture(&blob.bytes(limits::IMPORTED_BYTES)?))
        .within(path.display())?;
    let encoded = limits::GRAPHICS_BYTES
        .check(picture.pixels.len() as u64)
        .and_then(|()| Image::encode(kind, picture.width, &picture.pixels));
    let bytes = encoded.within(path.display())?;
    Ok(NewFiles {
        files: NewContent::One(bytes),
        remarks: vec![format!(
            "the file does not state its size; the page must give {}x{}",
            picture.width, picture.height
        )],
    })
}
