//! Finding and rewriting the names that trees use.

use std::collections::BTreeSet;

use throng_runtime::{Arg, Catalogue, Node, Role, Tree, Word, WordKind, words};

use crate::work::Work;

/// The name of the tree that a node runs.
pub(crate) fn called_tree<'a>(node: &'a Node, catalogue: &Catalogue) -> Option<&'a str> {
    let param = catalogue.node(&node.kind)?.params.iter().find(|param| param.role == Role::Tree)?;
    if let Arg::Text(name) = node.arg(&param.name)? { Some(name) } else { None }
}

/// The project's own trees, and the built-in ones that those or its arrivals lead to.
pub(super) fn trees_in_use<'a>(work: &'a Work, catalogue: &Catalogue) -> Vec<&'a Tree> {
    let run: BTreeSet<_> = super::mentions::all(work.settings())
        .into_iter()
        .filter(|it| it.field == "tree")
        .map(|it| it.text)
        .collect();
    let mut found: Vec<&Tree> =
        work.trees().filter(|tree| work.owns(&tree.name) || run.contains(&tree.name)).collect();
    let mut next = 0;
    while let Some(tree) = found.get(next).copied() {
        for called in tree.nodes().filter_map(|node| work.tree(called_tree(node, catalogue)?)) {
            if found.iter().all(|known| known.name != called.name) {
                found.push(called);
            }
        }
        next += 1;
    }
    found
}

/// The trees in use that call the one of this name.
pub(crate) fn callers<'a>(name: &str, work: &'a Work, catalogue: &Catalogue) -> Vec<&'a Tree> {
    let calls = |tree: &&Tree| tree.nodes().any(|node| called_tree(node, catalogue) == Some(name));
    trees_in_use(work, catalogue).into_iter().filter(calls).collect()
}

/// The keys that a node writes.
pub(crate) fn writes<'a>(node: &'a Node, catalogue: &'a Catalogue) -> Vec<&'a str> {
    let params = catalogue.node(&node.kind).into_iter().flat_map(|ty| &ty.params);
    let args = params.flat_map(|param| {
        match (param.role, node.arg(&param.name).or(param.default.as_ref())) {
            (Role::Store, Some(key)) => vec![key],
            (Role::Outputs, Some(Arg::Map(entries))) => {
                entries.iter().map(|(_, key)| key).collect()
            }
            _ => Vec::new(),
        }
    });
    args.filter_map(|arg| {
        if let Arg::Text(key) | Arg::Key(key) = arg { Some(key.as_str()) } else { None }
    })
    .collect()
}

/// The vocabulary that an input of a tree is drawn from, going by what the tree does with it.
pub(crate) fn vocabulary_of<'a>(
    tree: &Tree,
    input: &str,
    work: &Work,
    catalogue: &'a Catalogue,
) -> Option<&'a str> {
    let mut pending = vec![(tree, input)];
    // Trees may call each other in a circle.
    for _ in 0..20 {
        let (tree, input) = pending.pop()?;
        let is_input = |arg: &Arg| matches!(arg, Arg::Key(key) if key == input);
        for (node, ty) in tree.nodes().filter_map(|node| Some((node, catalogue.node(&node.kind)?)))
        {
            for (param, arg) in
                ty.params.iter().filter_map(|param| Some((param, node.arg(&param.name)?)))
            {
                let found = match arg {
                    Arg::Expr(text) => words(text)
                        .iter()
                        .filter(|word| word.text == input)
                        .find_map(|word| vocabulary_at(word, catalogue)),
                    Arg::Map(entries) => {
                        let callee = called_tree(node, catalogue).and_then(|name| work.tree(name));
                        pending.extend(
                            entries
                                .iter()
                                .filter(|(_, arg)| is_input(arg))
                                .filter_map(|(name, _)| Some((&**callee?, name.as_str()))),
                        );
                        None
                    }
                    _ => param.vocabulary.as_deref().filter(|_| is_input(arg)),
                };
                if found.is_some() {
                    return found;
                }
            }
        }
    }
    None
}

/// The vocabulary of the argument that a word stands in.
pub(super) fn vocabulary_at<'a>(word: &Word, catalogue: &'a Catalogue) -> Option<&'a str> {
    let (call, index) = word.call?;
    catalogue.sense(call)?.params.get(index)?.vocabulary.as_deref()
}

/// An expression with `new` in place of the words that `is_old` picks.
pub(super) fn replace_words(text: &str, new: &str, is_old: impl Fn(&Word) -> bool) -> String {
    let mut changed = text.to_owned();
    for word in words(text).into_iter().rev().filter(is_old) {
        if word.kind == WordKind::Text {
            let quote = if new.contains('\'') { '"' } else { '\'' };
            changed.replace_range(
                word.range.start - 1..(word.range.end + 1).min(text.len()),
                &format!("{quote}{new}{quote}"),
            );
        } else {
            changed.replace_range(word.range, new);
        }
    }
    changed
}

/// A value that reads `new` wherever it read `old`.
pub(super) fn reading(arg: &Arg, old: &str, new: &str) -> Arg {
    match arg {
        Arg::Key(key) if key == old => Arg::Key(new.to_owned()),
        Arg::Expr(text) => Arg::Expr(replace_words(text, new, |word| {
            word.kind == WordKind::Name && word.text == old
        })),
        Arg::Map(entries) => Arg::Map(
            entries.iter().map(|(name, arg)| (name.clone(), reading(arg, old, new))).collect(),
        ),
        other => other.clone(),
    }
}

/// Mends a slip, wherever in the node it is.
pub(super) fn respell(node: &mut Node, wrong: &str, right: &str) {
    fn value(arg: &Arg, wrong: &str, right: &str) -> Arg {
        let word = |word: &String| if word == wrong { right } else { word }.to_owned();
        match arg {
            Arg::Text(text) => Arg::Text(word(text)),
            Arg::Key(key) => Arg::Key(word(key)),
            Arg::Expr(text) => Arg::Expr(replace_words(text, right, |word| word.text == wrong)),
            Arg::Map(entries) => Arg::Map(
                entries.iter().map(|(name, arg)| (word(name), value(arg, wrong, right))).collect(),
            ),
            other => other.clone(),
        }
    }
    if node.kind == wrong {
        node.kind = right.to_owned();
    } else if let Some(arg) = node.arg(wrong).cloned() {
        node.unset(wrong);
        node.set(right, arg);
    } else {
        let args: Vec<_> =
            node.args().map(|(name, arg)| (name.to_owned(), value(arg, wrong, right))).collect();
        args.into_iter().for_each(|(name, arg)| node.set(&name, arg));
    }
}
