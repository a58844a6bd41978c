//! How a deposit speaks to the user.

use std::io::Read;

pub trait Observer {
    fn note(&self, text: &str);
    fn step(&self, text: &str);
    /// A reader of the bytes, through which their progress can be shown.
    fn uploading<'a>(&self, name: &str, bytes: &'a [u8]) -> Box<dyn Read + 'a>;
    /// `summary` is what would become permanent.
    fn confirm_publishing(&self, summary: &str, link: &str, doi: &str) -> bool;
}
