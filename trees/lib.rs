//! The files of this folder, as a package so that they can be published. `throng-nodes` reads them.

use include_dir::{Dir, include_dir};

static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR");

/// Each tree's file name and text.
#[doc(hidden)]
pub fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    let all = FOLDER.files().filter_map(|file| file.path().to_str().zip(file.contents_utf8()));
    all.filter(|(name, _)| name.ends_with(".ron"))
}
