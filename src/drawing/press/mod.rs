//! From sRGB to the inks of a printing press, through its ICC profile.
//!
//! The intent is relative colorimetric, with black point compensation, as in a layout program: white is
//! bare paper, black is as dark as the press can print, and a colour that it can reach is matched.
//!
//! `moxcms` only reads profiles here. Its transforms choose vector instructions as they run, so they do
//! not give the same bytes on every machine.

mod built_in;
mod lab;
mod profile;
mod separation;
mod table;

pub use profile::{Profile, ProfileError};
pub use separation::{PictureInks, Press};
