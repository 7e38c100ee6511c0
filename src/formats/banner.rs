//! The banner of a ROM.

use std::collections::{HashMap, HashSet};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, limits};
use parapara_media::{import, png};
use parapara_nitro::Residue;
use parapara_nitro::archive::{Banner, Icon, IconAnimation, Step};
use parapara_nitro::graphics::Colour;
use serde::{Deserialize, Serialize};

use crate::model::{
    CheckOptions, Conversion, Delivery, Description, FormatEntry, Handler, Input, Kind, Packing, Report, Target,
    Targets, Unpacking, animation,
};
use crate::storage::Sink;

/// The size of the largest version of a banner, with room for padding.
const MAX_SIZE: u64 = 0x4000;
/// A pixel with less opacity becomes transparent.
const MIN_OPACITY: u8 = 0x80;

pub(super) const BANNER: FormatEntry = FormatEntry {
    name: "banner",
    title: "ROM banner",
    extensions: &["bnr"],
    kind: Kind::Picture,
    recognises: |probe| {
        let is_named = probe.extension == "bnr" || probe.name == "banner.bin";
        let has_right_crc = |size| probe.blob.head(size).is_ok_and(|head| Banner::recognises(&head));
        Banner::size_of(probe.head)
            .is_some_and(|size| probe.blob.size() <= MAX_SIZE && (is_named || has_right_crc(size)))
    },
    handler: &Banners,
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    banner_version: u16,
    titles: Vec<String>,
    icon: IconEntry,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    animation: Option<AnimationEntry>,
    #[serde(default, skip_serializing_if = "Residue::is_empty")]
    residue: Residue,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct IconEntry {
    file: String,
    palette: [Colour; 16],
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct AnimationEntry {
    icons: [IconEntry; 8],
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Fields<'a> {
    version: u16,
    titles: &'a [String],
    icon_steps: usize,
}

struct Banners;

fn open(input: &Input) -> Result<Banner> {
    Banner::parse(&input.blob.head(MAX_SIZE as usize)?)
}

impl Handler for Banners {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let banner = open(input)?;
        let steps = banner.animation.as_ref().map_or(0, |animation| animation.steps.len());
        let mut description =
            Description::new(&Fields { version: banner.version, titles: &banner.titles, icon_steps: steps });
        for (language, title) in Banner::LANGUAGES.into_iter().zip(&banner.titles) {
            description.line(language, title.replace('\n', " / "));
        }
        description.line("Icon", if steps > 0 { format!("moves in {steps} steps") } else { "still".into() });
        Ok(description)
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Banner::check(&input.blob.head(MAX_SIZE as usize)?).into())
    }

    fn targets(&self, options: &Conversion) -> Option<Targets> {
        Some(Targets::of_animation(Target::Png, options.result.share))
    }

    fn convert(&self, input: &Input, target: Target, _: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        let banner = open(input)?;
        match target {
            Target::Png => {
                delivery.uses(&[Setting::Scale]);
                delivery.file("png", |out| png::write(out, &banner.icon.picture(), delivery.options().picture_scale()))
            }
            target => animation::deliver(&mut banner.slideshow(), &Default::default(), target, delivery),
        }
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let banner = open(input)?;
        let entry = |icon: &Icon, file: String| {
            folder.file(&file, |out| png::write(out, &icon.picture(), 1))?;
            Ok::<_, Error>(IconEntry { file, palette: icon.palette })
        };
        let animation = banner.animation.as_ref().map(|animation| {
            let icons = std::array::from_fn(|n| entry(&animation.icons[n], format!("animation/{n}.png")));
            Ok::<_, Error>(AnimationEntry { icons: all(icons)?, steps: animation.steps.clone() })
        });
        let manifest = Manifest {
            banner_version: banner.version,
            icon: entry(&banner.icon, "icon.png".into())?,
            animation: animation.transpose()?,
            residue: banner.residue,
            titles: banner.titles,
        };
        folder.manifest(input.format(), &manifest)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let Manifest { banner_version: version, titles, icon, animation, residue } = folder.manifest()?;
        let animation = animation.map(|AnimationEntry { icons, steps }| {
            let icons = Box::new(all(icons.map(|entry| pack_icon(&entry, folder)))?);
            Ok::<_, Error>(IconAnimation { icons, steps })
        });
        let (icon, animation) = (pack_icon(&icon, folder)?, animation.transpose()?);
        let banner = Banner { version, icon, titles, animation, residue };
        Ok(out.write_all(&folder.in_manifest(banner.to_bytes())?)?)
    }
}

fn all<T, const N: usize>(results: [Result<T>; N]) -> Result<[T; N]> {
    let values: Vec<T> = results.into_iter().collect::<Result<_>>()?;
    Ok(values.try_into().unwrap_or_else(|_| unreachable!("there are as many as before")))
}

fn pack_icon(entry: &IconEntry, folder: &Packing<'_>) -> Result<Icon> {
    folder.read(&entry.file, limits::IMPORTED_BYTES, |file| read_icon(file, entry.palette))
}

/// Reads an edited icon. Colours that `palette` lacks go into the entries that the picture no longer uses.
fn read_icon(file: &[u8], mut palette: [Colour; 16]) -> Result<Icon> {
    let picture = import::picture(file)?;
    if (picture.width, picture.height) != (32, 32) {
        return Err(Error::request("the wrong size for an icon")
            .expected("32x32", format!("{}x{}", picture.width, picture.height)));
    }
    let shown = |colour: Colour| Colour::from_rgba(colour.to_rgba());
    let wanted: Vec<_> =
        picture.pixels.iter().map(|&pixel| (pixel[3] >= MIN_OPACITY).then(|| Colour::from_rgba(pixel))).collect();
    let own = import::indexed(file).map(|indexed| indexed.pixels).unwrap_or_default();
    let find = |palette: &[Colour; 16], at: usize| {
        let Some(colour) = wanted[at] else { return Some(0) };
        let own = own.get(at).copied().filter(|index| (1..16).contains(index));
        // Entry 0 is tried last, because it is transparent: only a picture that lost its transparency shows its colour.
        own.into_iter().chain(1..16).chain([0]).find(|&index| shown(palette[usize::from(index)]) == colour)
    };
    let found: Vec<_> = (0..wanted.len()).map(|at| find(&palette, at)).collect();
    let mut free = (1..16).filter(|&index| !found.contains(&Some(index)));
    let (mut pixels, mut added) = ([0; 32 * 32], HashMap::new());
    for ((pixel, &found), &colour) in pixels.iter_mut().zip(&found).zip(&wanted) {
        *pixel = found.or_else(|| *added.entry(colour).or_insert_with(|| free.next())).ok_or_else(|| {
            let count = wanted.iter().flatten().collect::<HashSet<_>>().len();
            Error::over_limit("too many colours for an icon").expected("at most 15, and transparency", count)
        })?;
        if let (None, Some(colour)) = (found, colour) {
            palette[usize::from(*pixel)] = colour;
        }
    }
    Ok(Icon { pixels, palette })
}
