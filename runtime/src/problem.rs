//! What is wrong with a file, where, and how to mend it.

use std::fmt;

use crate::{NodeId, Type};

/// A value together with everything that was wrong on the way to it.
#[derive(Debug, Clone)]
pub struct Loaded<T> {
    /// The result, unless the problems leave nothing to give.
    pub value: Option<T>,
    /// Errors and warnings, in the order they were found.
    pub problems: Vec<Problem>,
}

impl<T> Loaded<T> {
    /// Nothing but one problem.
    pub fn failed(problem: Problem) -> Self {
        Self { value: None, problems: vec![problem] }
    }

    /// The value if no problem is an error, and otherwise the problems.
    pub fn strict(self) -> Result<T, Vec<Problem>> {
        let sound = !self.problems.iter().any(Problem::is_error);
        self.value.filter(|_| sound).ok_or(self.problems)
    }
}

/// One fault, in words for the person who wrote the file.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem(Box<Details>);

#[derive(Debug, Clone, PartialEq)]
struct Details {
    severity: Severity,
    message: String,
    mend: Option<String>,
    file: Option<String>,
    position: Option<Position>,
    tree: Option<String>,
    node: Option<NodeId>,
    param: Option<String>,
    slip: Option<[String; 2]>,
    cause: Option<Cause>,
}

/// What lies behind a problem, for an editor that offers to mend it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// No thing of this type has this name.
    NoSuchThing(Type, String),
    /// No tree has this name.
    NoSuchTree(String),
    /// An expression reads this name, and nothing has it.
    NoSuchName(String),
    /// The node has a setting, or gives its subtree an entry, of a name that means nothing.
    NoSuchSetting(String),
    /// The node can never run.
    Unreachable,
    /// The node reads this key before any node has set it.
    ReadBeforeSet(String),
    /// The node's reactive parent stops it on every tick.
    NeverFinishes,
}

/// Whether a problem stops a file from running.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// It cannot run.
    Error,
    /// It runs, but probably not as meant.
    Warning,
}

/// A place in a text. Both numbers start at 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The character within the line.
    pub column: usize,
}

impl Position {
    /// That of what follows the start of a file.
    #[doc(hidden)]
    pub fn after(start: &str) -> Self {
        let last = start.rsplit('\n').next().unwrap_or_default();
        Self { line: start.matches('\n').count() + 1, column: last.chars().count() + 1 }
    }
}

impl Problem {
    /// A problem that stops the file from running.
    pub fn error(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            message: message.into(),
            mend: None,
            file: None,
            position: None,
            tree: None,
            node: None,
            param: None,
            slip: None,
            cause: None,
        }))
    }

    /// A problem that lets the file run.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::error(message).softened()
    }

    /// The same problem as a warning.
    #[doc(hidden)]
    pub fn softened(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    /// Says what to do about it.
    pub fn with_mend(mut self, mend: impl Into<String>) -> Self {
        self.0.mend = Some(mend.into());
        self
    }

    /// Offers the one of `known` that `wrong` is a slip for, or else lists them.
    #[doc(hidden)]
    pub fn with_choices<S: AsRef<str>>(
        self,
        wrong: &str,
        known: impl IntoIterator<Item = S>,
    ) -> Self {
        const LISTED: usize = 12;
        let known: Vec<S> = known.into_iter().collect();
        if let Some(near) = did_you_mean(wrong, &known) {
            return self.with_slip(wrong, &near);
        }
        if known.is_empty() {
            return self;
        }
        let names: Vec<_> =
            known.iter().take(LISTED).map(|k| format!("`{}`", k.as_ref())).collect();
        let more = if known.len() > LISTED { ", …" } else { "" };
        self.with_mend(format!("choose from {}{more}", names.join(", ")))
    }

    /// Says that `wrong` is probably a slip for `right`.
    pub(crate) fn with_slip(mut self, wrong: &str, right: &str) -> Self {
        self.0.slip = Some([wrong.to_owned(), right.to_owned()]);
        self.with_mend(format!("did you mean `{right}`?"))
    }

    pub(crate) fn saying(mut self, message: String) -> Self {
        self.0.message = message;
        self
    }

    /// Says what lies behind it.
    #[doc(hidden)]
    pub fn because(mut self, cause: Cause) -> Self {
        self.0.cause = Some(cause);
        self
    }

    pub(crate) fn in_param(mut self, param: &str) -> Self {
        self.0.param = Some(param.to_owned());
        self
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.0.file.get_or_insert_with(|| file.into());
        self
    }

    /// Gives the place in the file, unless one is given already.
    pub fn at(mut self, position: impl Into<Option<Position>>) -> Self {
        self.0.position = self.0.position.or(position.into());
        self
    }

    /// Names the tree and node at fault, unless a tree is named already.
    #[doc(hidden)]
    pub fn in_tree(mut self, tree: &str, node: Option<NodeId>) -> Self {
        if self.0.tree.is_none() {
            (self.0.tree, self.0.node) = (Some(tree.to_owned()), node);
        }
        self
    }

    /// Puts `context` and a colon before the message.
    pub fn about(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// How grave it is.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether it stops the file from running.
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn mend(&self) -> Option<&str> {
        self.0.mend.as_deref()
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The place in that file.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// The name of the tree at fault.
    pub fn tree(&self) -> Option<&str> {
        self.0.tree.as_deref()
    }

    /// The node at fault in that tree.
    pub fn node(&self) -> Option<NodeId> {
        self.0.node
    }

    /// The parameter of that node, or the input of its subtree, that is at fault.
    #[doc(hidden)]
    pub fn param(&self) -> Option<&str> {
        self.0.param.as_deref()
    }

    /// A word as it was written, and what was probably meant.
    #[doc(hidden)]
    pub fn slip(&self) -> Option<[&str; 2]> {
        self.0.slip.as_ref().map(|[wrong, right]| [wrong.as_str(), right])
    }

    /// What lies behind it, if that is of a kind that can be mended.
    #[doc(hidden)]
    pub fn cause(&self) -> Option<&Cause> {
        self.0.cause.as_ref()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file().or(self.tree()), self.position()) {
            (Some(file), Some(at)) => write!(f, "{file}:{}:{}: ", at.line, at.column)?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(at)) => write!(f, "{}:{}: ", at.line, at.column)?,
            (None, None) => {}
        }
        let severity = if self.is_error() { "error" } else { "warning" };
        write!(f, "{severity}: {}", self.message())?;
        match self.mend() {
            Some(mend) => write!(f, "\n  help: {mend}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Problem {}

/// The one of `known` that `wrong` is most likely a slip for, if any is near enough.
pub(crate) fn did_you_mean<S: AsRef<str>>(
    wrong: &str,
    known: impl IntoIterator<Item = S>,
) -> Option<String> {
    let wrong = wrong.to_lowercase();
    let allowed = (wrong.chars().count() / 3).clamp(1, 4);
    known
        .into_iter()
        .filter(|name| name.as_ref().len().abs_diff(wrong.len()) <= 4 * allowed)
        .map(|name| (strsim::osa_distance(&wrong, &name.as_ref().to_lowercase()), name))
        .filter(|(slips, _)| *slips <= allowed)
        .min_by_key(|(slips, _)| *slips)
        .map(|(_, name)| name.as_ref().to_owned())
}
