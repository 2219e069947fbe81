//! The trees that every project can call.

use std::sync::LazyLock;

use throng_runtime::Tree;

/// The trees that come with Throng, by name.
pub fn built_in_trees() -> &'static [Tree] {
    static TREES: LazyLock<Vec<Tree>> = LazyLock::new(|| {
        let read = |(name, text)| {
            let mut tree = Tree::read(text).value?;
            tree.file = Some(format!("built-in tree {name}"));
            Some(tree)
        };
        let mut trees: Vec<_> = throng_trees::files().filter_map(read).collect();
        trees.sort_by(|a, b| a.name.cmp(&b.name));
        trees
    });
    &TREES
}
