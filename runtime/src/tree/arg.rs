//! The value of a parameter, as it is written.

use std::fmt;

use crate::{WordKind, words};

/// What a parameter is set to.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Arg {
    /// `true` or `false`.
    Bool(bool),
    /// `6.0`
    Number(f64),
    /// `"kiosk"`: a text, or the name of a thing, a tree or a key to write.
    Text(String),
    /// `Key("validator")`: what memory holds.
    Key(String),
    /// `Expr("2 * speed")`
    Expr(String),
    /// `{"kind": "kiosk"}`: a subtree's inputs or outputs.
    Map(Vec<(String, Arg)>),
    /// Any other RON, kept as written for a node type that is not installed.
    Other(String),
}

impl Arg {
    /// The names that it reads: memory keys, and senses without arguments.
    #[doc(hidden)]
    pub fn reads(&self) -> Vec<&str> {
        match self {
            Self::Key(key) => vec![key],
            Self::Expr(text) => words(text)
                .into_iter()
                .filter(|word| word.kind == WordKind::Name)
                .map(|word| word.text)
                .collect(),
            Self::Map(entries) => entries.iter().flat_map(|(_, arg)| arg.reads()).collect(),
            _ => Vec::new(),
        }
    }
}

/// The value as it reads in a node's sentence.
impl fmt::Display for Arg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(yes) => f.write_str(if *yes { "yes" } else { "no" }),
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) | Self::Key(text) | Self::Expr(text) | Self::Other(text) => {
                f.write_str(text)
            }
            Self::Map(entries) => {
                let entries = entries.iter().map(|(name, arg)| match arg {
                    Self::Key(key) if key == name => name.clone(),
                    _ => format!("{name} = {arg}"),
                });
                f.write_str(&entries.collect::<Vec<_>>().join(", "))
            }
        }
    }
}

impl serde::Serialize for Arg {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(yes) => serializer.serialize_bool(*yes),
            Self::Number(number) => serializer.serialize_f64(*number),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Key(key) => serializer.collect_map([("key", key)]),
            Self::Expr(expr) => serializer.collect_map([("expr", expr)]),
            Self::Map(entries) => serializer.collect_map(entries.iter().map(|(k, v)| (k, v))),
            Self::Other(ron) => serializer.collect_map([("ron", ron)]),
        }
    }
}

/// Reads `true`, `6.0`, `"kiosk"` or `Expr("…")`.
impl<'de> serde::Deserialize<'de> for Arg {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        use serde::de::{EnumAccess, Error, VariantAccess, Visitor};
        struct Plain;
        impl<'de> Visitor<'de> for Plain {
            type Value = Arg;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a number, a \"text\", `true`, `false` or Expr(\"…\")")
            }

            fn visit_bool<E>(self, yes: bool) -> Result<Arg, E> {
                Ok(yes.into())
            }

            fn visit_f64<E>(self, number: f64) -> Result<Arg, E> {
                Ok(number.into())
            }

            fn visit_str<E>(self, text: &str) -> Result<Arg, E> {
                Ok(text.into())
            }

            fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Arg, A::Error> {
                match access.variant::<String>()? {
                    (name, inner) if name == "Expr" => inner.newtype_variant().map(Arg::Expr),
                    (name, _) => Err(Error::unknown_variant(&name, &["Expr"])),
                }
            }
        }
        deserializer.deserialize_any(Plain)
    }
}

macro_rules! arg_from {
    ($($from:ty => $variant:ident),*) => {$(
        impl From<$from> for Arg {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
arg_from!(bool => Bool, f64 => Number, &str => Text);
