//! The trees that every project can call.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use throng_runtime::Tree;

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/../trees");

/// The trees that come with Throng, by name.
pub fn built_in_trees() -> &'static [Tree] {
    static TREES: LazyLock<Vec<Tree>> = LazyLock::new(|| {
        let read = |file: &include_dir::File| {
            let mut tree = Tree::read(file.contents_utf8()?).value?;
            tree.file = Some(format!("built-in tree {}", file.path().display()));
            Some(tree)
        };
        let mut trees: Vec<_> = FILES.files().filter_map(read).collect();
        trees.sort_by(|a, b| a.name.cmp(&b.name));
        trees
    });
    &TREES
}
