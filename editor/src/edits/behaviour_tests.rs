//! Making behaviour tests, and keeping the names in them up to date.

use throng_runtime::{Arg, WordKind, syntax::Document};
use throng_sim::{NodeRef, Test};

use super::{
    Change, Name,
    mentions::{self, Mention},
    uses::{reading, replace_words, vocabulary_at},
};
use crate::selection::Selection;

impl Change<'_> {
    pub(super) fn new_test(&mut self, node: Option<NodeRef>) {
        let (name, expectation) = match node {
            Some(NodeRef { tree, id }) => {
                let fields = [
                    ("tree", tree.as_str().into()),
                    ("node", f64::from(id.0).into()),
                    ("at_least", 1.0.into()),
                ];
                (format!("A node of {tree} runs"), Document::record("Node", fields))
            }
            None => (
                "Nobody gets stuck".to_owned(),
                Document::record("Figure", [("name", "stuck".into()), ("at_most", 0.0.into())]),
            ),
        };
        let fields = [
            ("format", f64::from(Test::FORMAT).into()),
            ("name", name.as_str().into()),
            ("duration", 300.0.into()),
            ("expect", Document::list([expectation])),
        ];
        let is_free = |file: &String| {
            !self.work.tests().contains_key(file.as_str())
                && !self.work.files().test_path(file).exists()
        };
        let file =
            (1..).map(|number| format!("test-{number}.ron")).find(is_free).unwrap_or_default();
        self.sequel.select = Some(Selection::Test(file.clone()));
        self.tests.insert(file, Some(Document::record("Test", fields)));
    }

    pub(super) fn rename_in_tests(&mut self, name: &Name, new: &str) {
        let catalogue = self.registry.catalogue();
        for (file, test) in self.work.tests() {
            let tree_of = |it: &Mention| {
                test.get(&[it.path.first()?, it.path.get(1)?, "tree"])?.text().map(str::to_owned)
            };
            let renamed = |it: &Mention| {
                let read = |old| reading(&Arg::Expr(it.text.clone()), old, new).to_string();
                match (name, &*it.field) {
                    (Name::Tree(old), "tree")
                    | (Name::Variant(old), "variant" | "in" | "than")
                    | (Name::Part(old), "at" | "set") => (it.text == *old).then(|| new.to_owned()),
                    (Name::Trait(old), "where") => Some(read(old)),
                    (Name::Key { tree, key }, "where") => {
                        (tree_of(it).as_ref() == Some(tree)).then(|| read(key))
                    }
                    (Name::Part(old), "where")
                        if catalogue.sense(old).is_some_and(|it| it.category == "Parameters") =>
                    {
                        Some(read(old))
                    }
                    (Name::Part(old), "where") => Some(replace_words(&it.text, new, |word| {
                        word.kind == WordKind::Text
                            && word.text == old
                            && vocabulary_at(word, catalogue).is_none()
                    })),
                    _ => None,
                }
            };
            for mention in mentions::all(test).iter().rev() {
                if let Some(text) = renamed(mention).filter(|text| *text != mention.text) {
                    self.tests
                        .entry(file.to_owned())
                        .or_insert_with(|| Some((**test).clone()))
                        .iter_mut()
                        .for_each(|test| mention.rewrite(test, &text));
                }
            }
        }
    }
}
