//! Node types and senses as they are described, once, for checks, editors and references.

use std::{collections::BTreeMap, ops::RangeInclusive};

use serde::{Deserialize, Serialize};

use crate::{Arg, Node, Type, Value};

/// Everything that a host's trees can name, without the code behind it.
///
/// As JSON it is what `throng nodes --json` prints, and what the editor reads to edit the trees of
/// another program.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Catalogue {
    format: crate::foreign::Format,
    pub(crate) nodes: Vec<NodeType>,
    pub(crate) senses: Vec<Sense>,
    /// The host's types, each with the wider type that it is a case of.
    pub(crate) types: BTreeMap<String, Option<Type>>,
    #[serde(with = "crate::foreign::names")]
    pub(crate) names: BTreeMap<String, (Type, Value)>,
    pub(crate) vocabularies: BTreeMap<String, Vec<String>>,
}

impl Catalogue {
    /// Every node type, in the order of registration.
    pub fn nodes(&self) -> &[NodeType] {
        &self.nodes
    }

    /// The node type of this name.
    pub fn node(&self, name: &str) -> Option<&NodeType> {
        self.nodes.iter().find(|node| node.name == name)
    }

    /// Every sense and function, in the order of registration.
    pub fn senses(&self) -> &[Sense] {
        &self.senses
    }

    /// The names of the things that can be given where `ty` is wanted.
    #[doc(hidden)]
    pub fn names<'a>(&'a self, ty: &'a Type) -> impl Iterator<Item = &'a str> {
        let fitting = self.names.iter().filter(|(_, (own, _))| self.is_case_of(own, ty));
        fitting.map(|(name, _)| name.as_str())
    }

    /// The texts that make sense for a parameter with this [`Param::vocabulary`].
    #[doc(hidden)]
    pub fn vocabulary(&self, name: &str) -> &[String] {
        self.vocabularies.get(name).map_or(&[], Vec::as_slice)
    }

    /// The sense or function of this name.
    pub fn sense(&self, name: &str) -> Option<&Sense> {
        self.senses.iter().find(|sense| sense.name == name)
    }

    /// Whether a node is disabled, or is a decorator with nothing below it that is not.
    #[doc(hidden)]
    pub fn is_off(&self, node: &Node) -> bool {
        let is_decorator = || self.node(&node.kind).is_some_and(|ty| ty.children == Children::One);
        node.disabled || matches!(&node.children[..], [only] if self.is_off(only) && is_decorator())
    }

    /// Whether a value of type `given` may stand where `wanted` is asked for. A wider type is let
    /// through, since only the running value can tell; a node given the wrong case fails.
    #[doc(hidden)]
    pub fn fits(&self, given: &Type, wanted: &Type) -> bool {
        match (given, wanted) {
            (Type::List(given), Type::List(wanted)) => self.fits(given, wanted),
            (Type::List(_), _) | (_, Type::List(_)) => false,
            (Type::Any, _) | (_, Type::Any) => true,
            _ => self.is_case_of(given, wanted) || self.is_case_of(wanted, given),
        }
    }

    pub(crate) fn wider(&self, ty: &Type) -> Option<&Type> {
        let Type::Thing(name) = ty else { return None };
        self.types.get(name.as_ref())?.as_ref()
    }

    /// Whether every value of the `narrow` type is one of the `wide` type.
    pub(crate) fn is_case_of(&self, narrow: &Type, wide: &Type) -> bool {
        narrow == wide || self.wider(narrow) == Some(wide)
    }
}

/// The description of a node type.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NodeType {
    /// Its name in files.
    pub name: String,
    /// The heading that it is listed under.
    pub category: String,
    /// How a node reads, such as `Walk to {place}`. A part in square brackets is left out while
    /// the parameters in it are at their defaults.
    pub sentence: String,
    /// What it does, and when it succeeds and fails.
    #[serde(default)]
    pub help: String,
    /// How many children it takes.
    #[serde(default)]
    pub children: Children,
    /// What can be set.
    #[serde(default)]
    pub params: Vec<Param>,
    /// Whether its success is the end of the agent.
    #[serde(default)]
    pub is_final: bool,
    /// Why it succeeded and why it failed, for [`Account::ending`](crate::Account::ending).
    #[serde(default)]
    pub endings: [String; 2],
}

/// How many children a node type takes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Children {
    /// A leaf.
    #[default]
    None,
    /// A decorator.
    One,
    /// A condition, what to do if it succeeds, and perhaps what to do if it fails.
    TwoOrThree,
    /// Any number.
    Any,
}

/// A piece of a node's sentence.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phrase {
    /// The template's own words.
    Words(String),
    /// A parameter's value.
    Value(String),
    /// The name of a parameter that still needs a value.
    Missing(String),
}

/// The description of a node's parameter or a sense's argument.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Param {
    /// Its name in files.
    pub name: String,
    /// What it takes, or what the key that it names is given.
    #[serde(rename = "type")]
    pub ty: Type,
    /// What the node does with it.
    #[serde(default)]
    pub role: Role,
    /// What it means.
    #[serde(default)]
    pub help: String,
    /// The unit of a number, such as `m`.
    pub unit: Option<String>,
    /// The least and the most that a number may be.
    pub range: Option<(f64, f64)>,
    /// What it is when left out. Without one it must be given.
    #[serde(default, deserialize_with = "crate::foreign::default")]
    pub default: Option<Arg>,
    /// The set of texts that it should be one of; see [`Catalogue::vocabulary`].
    pub vocabulary: Option<String>,
}

/// What a node does with a parameter.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// Reads a value, a key or an expression.
    #[default]
    Value,
    /// Writes to the memory key that it names.
    Store,
    /// Runs the tree that it names.
    Tree,
    /// Fills that tree's inputs.
    Inputs,
    /// Copies that tree's outputs to memory keys.
    Outputs,
}

/// The description of a name that expressions can read or call.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Sense {
    /// Its name. Without arguments it is written without brackets.
    pub name: String,
    /// The heading that it is listed under.
    pub category: String,
    /// What it tells.
    #[serde(default)]
    pub help: String,
    /// Its arguments, four at most.
    #[serde(default)]
    pub params: Vec<Param>,
    /// What it gives.
    pub returns: Type,
    /// How an account words what it gave; see [`Sense::told`].
    #[serde(default)]
    pub told: String,
}

impl NodeType {
    /// A leaf without parameters.
    pub fn new(name: &str, category: &str, sentence: &str) -> Self {
        Self {
            name: name.into(),
            category: category.into(),
            sentence: sentence.into(),
            help: String::new(),
            children: Children::None,
            params: Vec::new(),
            is_final: false,
            endings: Default::default(),
        }
    }

    /// Says what it does.
    pub fn help(self, help: &str) -> Self {
        Self { help: help.into(), ..self }
    }

    /// Says that its success is the end of the agent, so that checks can tell what never runs.
    pub fn ending_the_agent(self) -> Self {
        Self { is_final: true, ..self }
    }

    /// Words its success and its failure, as in `the chance was {of%}, and it came up`. With `%` a
    /// number is shown as a percentage. A node with words for its success counts as a decision.
    pub fn endings(self, success: &str, failure: &str) -> Self {
        Self { endings: [success.into(), failure.into()], ..self }
    }

    /// Adds a parameter.
    pub fn param(mut self, param: Param) -> Self {
        self.params.push(param);
        self
    }

    /// The sentence with `node`'s values filled in.
    #[doc(hidden)]
    pub fn phrases(&self, node: &Node) -> Vec<Phrase> {
        let mut phrases = Vec::new();
        for (index, part) in self.sentence.split(['[', ']']).enumerate() {
            let pieces = || part.split(['{', '}']).enumerate();
            let is_set = |name: &str| {
                let default = self.find(name).and_then(|param| param.default.as_ref());
                node.arg(name).is_some_and(|arg| Some(arg) != default)
            };
            if index % 2 == 1 && !pieces().any(|(i, name)| i % 2 == 1 && is_set(name)) {
                continue;
            }
            phrases.extend(pieces().filter(|(_, piece)| !piece.is_empty()).map(|(i, piece)| {
                match self.find(piece).filter(|_| i % 2 == 1) {
                    Some(param) => param.phrase(node),
                    None => Phrase::Words(piece.into()),
                }
            }));
        }
        phrases
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Param> {
        self.params.iter().find(|param| param.name == name)
    }
}

impl Phrase {
    /// The words, whatever their part.
    pub fn text(&self) -> &str {
        let (Self::Words(text) | Self::Value(text) | Self::Missing(text)) = self;
        text
    }
}

impl Children {
    /// The fewest and the most.
    pub fn range(self) -> RangeInclusive<usize> {
        match self {
            Self::None => 0..=0,
            Self::One => 1..=1,
            Self::TwoOrThree => 2..=3,
            Self::Any => 0..=usize::MAX,
        }
    }
}

impl Param {
    /// A value that the node reads.
    pub fn new(name: &str, ty: Type, help: &str) -> Self {
        Self {
            name: name.into(),
            ty,
            role: Role::Value,
            help: help.into(),
            unit: None,
            range: None,
            default: None,
            vocabulary: None,
        }
    }

    /// The name of a memory key that the node writes.
    pub fn store(name: &str, ty: Type, help: &str) -> Self {
        Self { role: Role::Store, ..Self::new(name, ty, help) }
    }

    /// Gives it a unit.
    pub fn unit(self, unit: &str) -> Self {
        Self { unit: Some(unit.into()), ..self }
    }

    /// Limits it. A number outside the range is an error, and an expression is held within it.
    pub fn range(self, least: f64, most: f64) -> Self {
        Self { range: Some((least, most)), ..self }
    }

    /// Lets it be left out.
    pub fn default(self, default: impl Into<Arg>) -> Self {
        Self { default: Some(default.into()), ..self }
    }

    /// Names the set of texts that it should be one of.
    pub fn vocabulary(self, name: &str) -> Self {
        Self { vocabulary: Some(name.into()), ..self }
    }

    fn phrase(&self, node: &Node) -> Phrase {
        match (node.arg(&self.name).or(self.default.as_ref()), &self.unit) {
            (None, _) => Phrase::Missing(self.name.clone()),
            (Some(arg @ (Arg::Number(_) | Arg::Key(_))), Some(unit)) => {
                Phrase::Value(format!("{arg} {unit}"))
            }
            (Some(arg), _) => Phrase::Value(arg.to_string()),
        }
    }
}

impl Sense {
    /// A sense without arguments.
    pub fn new(name: &str, category: &str, returns: Type, help: &str) -> Self {
        Self {
            name: name.into(),
            category: category.into(),
            help: help.into(),
            params: Vec::new(),
            returns,
            told: String::new(),
        }
    }

    /// Words what it gave so as to follow "with", as in `{value} waiting at {object}`. For a truth,
    /// give the words for yes, a `|`, and those for no.
    pub fn told(self, words: &str) -> Self {
        Self { told: words.into(), ..self }
    }

    /// Adds an argument.
    pub fn param(mut self, param: Param) -> Self {
        self.params.push(param);
        self
    }

    /// Adds an argument that its name explains.
    pub fn arg(self, name: &str, ty: Type) -> Self {
        self.param(Param::new(name, ty, ""))
    }

    /// How it is written, such as `min(a, b)`.
    pub fn signature(&self) -> String {
        let args: Vec<_> = self.params.iter().map(|param| param.name.as_str()).collect();
        if args.is_empty() {
            self.name.clone()
        } else {
            format!("{}({})", self.name, args.join(", "))
        }
    }
}
