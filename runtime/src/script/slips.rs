//! Misspelt names, found without running a script.

use std::collections::HashSet;

use rhai::{ASTNode, Expr, Stmt};

use super::{Source, declare, position, unknown, visit::Kit};
use crate::{Host, Problem};

/// Those of Rhai's functions that are part of the language, and in no package.
const KEYWORDS: [&str; 7] = ["print", "debug", "type_of", "Fn", "call", "is_def_var", "is_def_fn"];

/// Scopes are not told apart: a name passes if anything in the script has it.
pub(super) fn find<H: Host>(source: &Source, kit: &Kit<H>) -> Vec<Problem> {
    let mut known: HashSet<String> = kit.words().into_iter().chain(declare::words()).collect();
    known.extend(KEYWORDS.map(str::to_owned));
    known.extend(kit.engine.collect_fn_metadata(
        None,
        |it| Some(it.metadata.name.to_string()),
        true,
    ));
    known.extend(source.ast.iter_functions().map(|function| function.name.to_owned()));
    known.extend(source.constants.keys().cloned());

    let mut used = Vec::new();
    source.ast.walk(&mut |path| {
        match path.last() {
            // A local variable has its place in the scope worked out.
            Some(ASTNode::Expr(Expr::Variable(variable, None, at))) if variable.0.is_none() => {
                used.push((*at, variable.1.to_string()));
            }
            Some(ASTNode::Expr(Expr::FnCall(call, at)) | ASTNode::Stmt(Stmt::FnCall(call, at)))
                if call.op_token.is_none() =>
            {
                used.push((*at, call.name.to_string()));
            }
            _ => {}
        }
        true
    });
    used.sort();
    used.retain(|(_, name)| name.starts_with(char::is_lowercase) && known.insert(name.clone()));

    let slip = |(at, name): (rhai::Position, String)| {
        let problem = Problem::warning(format!("nothing is called `{name}`")).with_mend(
            "a script can use this project's senses, traits and parameters, and the nodes that act",
        );
        unknown(problem, &name, kit.words()).at(position(at)).in_file(&source.file)
    };
    used.into_iter().take(super::MOST_FAULTS).map(slip).collect()
}
