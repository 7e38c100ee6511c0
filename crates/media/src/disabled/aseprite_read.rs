//! Reading Aseprite's files, which needs the `aseprite` feature.

use std::convert::Infallible;
use std::marker::PhantomData;

use parapara_core::Result;

use super::Layer;
use crate::disabled::refuse;
use crate::import::Bitmap;

/// There is never one of these.
pub struct Sprite<'a> {
    pub width: usize,
    pub height: usize,
    pub layers: Vec<Layer>,
    never: (Infallible, PhantomData<&'a [u8]>),
}

impl<'a> Sprite<'a> {
    pub fn parse(_data: &'a [u8]) -> Result<Self> {
        refuse("read Aseprite files", "aseprite")
    }

    pub fn milliseconds(&self) -> std::iter::Empty<u16> {
        match self.never.0 {}
    }

    pub fn is_drawn_on(&self, _layer: usize) -> bool {
        match self.never.0 {}
    }

    pub fn cel_text(&self, _frame: usize, _layer: usize) -> &str {
        match self.never.0 {}
    }

    pub fn stacked(&self, _frame: usize) -> Vec<usize> {
        match self.never.0 {}
    }

    pub fn unblended(&self) -> std::iter::Empty<&str> {
        match self.never.0 {}
    }

    pub fn draw(&self, _frame: usize, _is_wanted: impl Fn(usize) -> bool) -> Result<Bitmap> {
        match self.never.0 {}
    }
}
