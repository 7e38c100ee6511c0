//! The JSON that Aseprite writes beside a sprite sheet.

use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Document<'a> {
    pub frames: Vec<Frame<'a>>,
    pub meta: Meta<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Frame<'a> {
    pub filename: &'a str,
    pub frame: Rectangle,
    pub rotated: bool,
    pub trimmed: bool,
    pub sprite_source_size: Rectangle,
    pub source_size: Size,
    /// In milliseconds.
    pub duration: u32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Meta<'a> {
    pub app: &'static str,
    pub version: &'static str,
    pub image: &'a str,
    pub format: &'static str,
    pub size: Size,
    pub scale: &'static str,
    pub frame_tags: &'a [Tag],
    pub slices: [Slice; 1],
}

#[derive(Serialize)]
pub(super) struct Tag {
    pub name: String,
    pub from: usize,
    pub to: usize,
    pub direction: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repeat: Option<&'static str>,
}

#[derive(Serialize)]
pub(super) struct Slice {
    pub name: &'static str,
    pub color: &'static str,
    pub keys: [SliceKey; 1],
}

#[derive(Serialize)]
pub(super) struct SliceKey {
    pub frame: usize,
    pub bounds: Rectangle,
    pub pivot: Point,
}

#[derive(Serialize)]
pub(super) struct Rectangle {
    pub x: i64,
    pub y: i64,
    pub w: i64,
    pub h: i64,
}

#[derive(Serialize)]
pub(super) struct Size {
    pub w: i64,
    pub h: i64,
}

#[derive(Serialize)]
pub(super) struct Point {
    pub x: i64,
    pub y: i64,
}
