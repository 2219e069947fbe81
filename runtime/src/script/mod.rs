//! Node types and senses that are written in Rhai.

mod declare;
mod engine;
mod nodes;
mod slips;
mod verb;
mod visit;

use std::{
    collections::{BTreeMap, HashSet},
    fmt,
    sync::{Arc, Mutex},
};

use nodes::Runner;
use rhai::{AST, Dynamic, EvalAltResult, FnPtr};
use visit::Kit;

use crate::{
    Host, NodeType, Position, Problem, Registry, Sense, Type, Value, expr::Function, program::Op,
};

/// So many faults of one script are kept.
const MOST_FAULTS: usize = 20;

/// A file that declares node types and senses. It can reach nothing but its agent, within a budget.
/// It is cheap to clone.
#[derive(Clone)]
pub struct Script(Arc<Source>);

struct Source {
    file: String,
    text: String,
    ast: AST,
    definitions: Vec<Definition>,
    /// What its top level has left behind.
    constants: BTreeMap<String, Dynamic>,
    /// The texts that it spells out.
    literals: HashSet<Value>,
    faults: Mutex<Vec<Problem>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Action,
    Condition,
    Decorator,
    Sense,
}

#[derive(Clone, Copy, PartialEq)]
enum Hook {
    Start,
    Tick,
    Halt,
    ChildEnded,
    Check,
    Read,
}

/// A sense too is described as a node, with the words that it is told in for a sentence.
#[derive(Clone)]
struct Definition {
    sort: Sort,
    at: Option<Position>,
    description: NodeType,
    returns: Type,
    state: Vec<(String, Type)>,
    /// Each with where it is written, since Rhai does not tell where a budget ran out.
    hooks: [Option<(FnPtr, Option<Position>)>; 6],
}

impl Script {
    /// Runs the top level of `text`, which declares what it offers. Problems name it as `file`.
    pub fn read(file: &str, text: &str) -> Result<Self, Problem> {
        declare::read(file, text)
            .map(|source| Self(Arc::new(source)))
            .map_err(|problem| problem.in_file(file))
    }

    /// What it was read from.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// What has gone wrong while it ran: the first fault on each line, in the order that they came.
    pub fn faults(&self) -> Vec<Problem> {
        self.0.faults.lock().map(|faults| faults.clone()).unwrap_or_default()
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Script").field(&self.0.file).finish()
    }
}

impl<H: Host> Registry<H> {
    /// Adds what the scripts declare. They can use the senses and leaves that are here now, and not
    /// each other's. What has an error is left out. A name that stands for nothing is a warning.
    pub fn add_scripts<'a>(
        &mut self,
        scripts: impl IntoIterator<Item = &'a Script>,
    ) -> Vec<Problem> {
        let all: Vec<_> = scripts
            .into_iter()
            .flat_map(|script| {
                script.0.definitions.iter().enumerate().map(move |(index, it)| (script, index, it))
            })
            .collect();
        if all.is_empty() {
            return Vec::new();
        }
        let (kit, mut problems) = (Arc::new(Kit::new(self)), Vec::new());
        self.has_scripts = true;
        for (number, (script, index, definition)) in all.iter().copied().enumerate() {
            if index == 0 {
                problems.extend(slips::find(&script.0, &kit));
            }
            let (description, is_sense) =
                (definition.description.clone(), definition.sort == Sort::Sense);
            let rival = all[..number].iter().find(|(.., it)| {
                it.description.name == description.name && (it.sort == Sort::Sense) == is_sense
            });
            if let Err(problem) = self.admit(definition, rival.map(|(script, ..)| &*script.0.file))
            {
                problems.push(problem.at(definition.at).in_file(&script.0.file));
                continue;
            }
            let runner = Runner {
                kit: kit.clone(),
                source: script.0.clone(),
                index,
                bit: 1 << (number % 64),
            };
            match definition.sort {
                Sort::Action => self.action(description, runner),
                Sort::Decorator => self.decorator(description, runner),
                Sort::Condition => {
                    self.op(description, Op::Instant(Arc::new(move |call| runner.check(call))))
                }
                Sort::Sense => self.function(
                    definition.sense(),
                    Function::Script(Arc::new(move |frame, context, args| {
                        runner.read(frame, context, args)
                    })),
                ),
            }
        }
        problems
    }

    /// `rival` is a script that has declared the name before.
    fn admit(&self, definition: &Definition, rival: Option<&str>) -> Result<(), Problem> {
        let name = &definition.description.name;
        let is_taken = if definition.sort == Sort::Sense {
            self.check_name(name).is_err()
        } else {
            self.ops.contains_key(name)
        };
        if is_taken {
            let holder =
                rival.map_or("is taken".to_owned(), |file| format!("is also declared in {file}"));
            return Err(Problem::error(format!("the name `{name}` {holder}"))
                .with_mend("rename it here, and in the trees that use it"));
        }
        let params = definition.description.params.iter().map(|param| &param.ty);
        for ty in
            params.chain(definition.state.iter().map(|(_, ty)| ty)).chain([&definition.returns])
        {
            if let Type::Thing(ty) = if let Type::List(item) = ty { item } else { ty }
                && !self.catalogue.types.contains_key(&**ty)
            {
                let known = ["Bool", "Number", "Text"]
                    .into_iter()
                    .chain(self.catalogue.types.keys().map(String::as_str));
                return Err(Problem::error(format!("`{name}`: there is no type `{ty}`"))
                    .with_choices(ty, known));
            }
        }
        Ok(())
    }
}

impl Definition {
    fn sense(&self) -> Sense {
        let NodeType { name, category, help, params, sentence, .. } = self.description.clone();
        Sense { name, category, help, params, returns: self.returns.clone(), told: sentence }
    }
}

impl Source {
    /// Keeps a fault unless its line has one already, and gives the words of the one that is kept.
    fn note(&self, problem: Problem) -> String {
        let (problem, line) = (problem.in_file(&self.file).softened(), |it: &Problem| {
            it.position().map(|at| at.line)
        });
        let Ok(mut faults) = self.faults.lock() else { return String::new() };
        let known = faults.iter().find(|known| line(known) == line(&problem)).cloned();
        if known.is_none() && faults.len() < MOST_FAULTS {
            faults.push(problem.clone());
        }
        let (problem, name) =
            (known.unwrap_or(problem), self.file.rsplit(['/', '\\']).next().unwrap_or_default());
        format!("{name}, line {}: {}", line(&problem).unwrap_or(1), problem.message())
    }
}

fn position(at: rhai::Position) -> Option<Position> {
    Some(Position { line: at.line()?, column: at.position().unwrap_or(1) })
}

/// An error of Rhai's in words for a modder, and whether the script has run away.
fn problem(error: &EvalAltResult, known: &dyn Fn() -> Vec<String>) -> (Problem, bool) {
    use EvalAltResult::*;
    let (inner, more_later) =
        (error.unwrap_inner(), "see that each loop ends, and leave the rest for later ticks");
    let problem = match inner {
        ErrorTooManyOperations(_) => {
            Problem::error("the script used up its budget of operations").with_mend(more_later)
        }
        ErrorDataTooLarge(..) | ErrorTooManyVariables(_) => {
            Problem::error("the script used up its budget of memory")
                .with_mend("keep texts and lists short")
        }
        ErrorStackOverflow(_) => {
            Problem::error("the script's functions call each other too deeply")
                .with_mend("use a loop")
        }
        ErrorRuntime(thrown, _) => {
            Problem::error(thrown.to_string().chars().take(300).collect::<String>())
        }
        ErrorVariableNotFound(name, _) => unknown(
            Problem::error(format!("nothing is called `{name}`"))
                .with_mend("a parameter or state is read as `me.name`"),
            name,
            known(),
        ),
        ErrorFunctionNotFound(call, _) if call.starts_with("anon$") => Problem::error(
            "this function takes the wrong number of values",
        )
        .with_mend(
            "write `|me|`, or `|me, result|` for `child_ended`, or a sense's parameters for `read`",
        ),
        ErrorFunctionNotFound(call, _) => {
            let name = call.split(' ').next().unwrap_or_default();
            let mend = match name {
                "action" | "condition" | "decorator" => {
                    format!("write `{name}(\"Name\", \"Its sentence\")`")
                }
                "param" | "store" => format!("write `.{name}(\"name\", Number, \"Its help.\")`"),
                "sense" | "state" => format!("write `{name}(\"name\", Number)`"),
                _ => "check its name, and the number and types of its values".to_owned(),
            };
            unknown(
                Problem::error(format!("there is no function for `{call}`")).with_mend(mend),
                name,
                known(),
            )
        }
        ErrorParsing(rhai::ParseErrorType::PropertyExpected, _) => {
            Problem::error("a name has to follow the `.`")
                .with_mend("Rhai's own words, such as `until`, `for` and `in`, cannot be names")
        }
        ErrorParsing(rhai::ParseErrorType::BadInput(rhai::LexError::MalformedChar(_)), _) => {
            Problem::error("single quotes hold one letter").with_mend("put a text in double quotes")
        }
        ErrorParsing(fault, _) => Problem::error(format!("this is not valid Rhai: {fault}"))
            .with_mend("check the brackets, and the `;` after each declaration"),
        other => Problem::error(other.to_string().split(" (line ").next().unwrap_or_default()),
    };
    let has_run_away = matches!(
        inner,
        ErrorTooManyOperations(_)
            | ErrorDataTooLarge(..)
            | ErrorTooManyVariables(_)
            | ErrorStackOverflow(_)
    );
    (problem.at(position(inner.position())).at(position(error.position())), has_run_away)
}

fn unknown(problem: Problem, name: &str, known: Vec<String>) -> Problem {
    crate::did_you_mean(name, known)
        .filter(|near| near != name)
        .map_or(problem.clone(), |near| problem.with_mend(format!("did you mean `{near}`?")))
}
