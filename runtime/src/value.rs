//! The values that trees compute with, and their types.

use std::{borrow::Cow, collections::BTreeMap, fmt, sync::RwLock};

/// Every text that a tree, a formula or a script has spelt out. It is the process's, since a value can
/// outlive the program that made it.
static TEXTS: RwLock<BTreeMap<Value, &str>> = RwLock::new(BTreeMap::new());

/// One word of an agent's memory. Types are checked at load, so a value does not carry its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub struct Value(u64);

impl Value {
    /// What memory holds before it is set: false, zero, the empty text, or no thing.
    pub const NOTHING: Self = Self(0);

    /// A text. It is held as a 64-bit hash: trees compare texts and never take them apart.
    pub fn text(text: &str) -> Self {
        if text.is_empty() {
            return Self::NOTHING;
        }
        let fnv = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Self(text.bytes().fold(0xcbf2_9ce4_8422_2325, fnv))
    }

    /// The words of a [`Type::Text`], if a tree, a script or [`Value::spelt`] has spelt them out.
    pub fn words(self) -> Option<&'static str> {
        if self == Self::NOTHING { Some("") } else { TEXTS.read().ok()?.get(&self).copied() }
    }

    /// A text whose [`Value::words`] can be had again, as an event's must. They are kept for good.
    pub fn spelt(text: &str) -> Self {
        let value = Self::text(text);
        if let Some(Ok(mut all)) = value.words().is_none().then(|| TEXTS.write()) {
            all.entry(value).or_insert_with(|| text.to_owned().leak());
        }
        value
    }

    /// A value of one of the host's own types. Zero is [`Value::NOTHING`].
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The bits given to [`Value::from_bits`].
    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// The value as a [`Type::Number`].
    #[inline]
    pub fn number(self) -> f64 {
        f64::from_bits(self.0)
    }

    /// The value as a [`Type::Bool`].
    #[inline]
    pub fn is_true(self) -> bool {
        self.0 != 0
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(number: f64) -> Self {
        Self(number.to_bits())
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(yes: bool) -> Self {
        Self(u64::from(yes))
    }
}

/// The type of a parameter, a memory key or an expression.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// True or false.
    Bool,
    /// A 64-bit floating-point number.
    Number,
    /// A name or other short text.
    Text,
    /// A type that the host added with [`Registry::thing`](crate::Registry::thing).
    Thing(Cow<'static, str>),
    /// Items to choose from or count. A list is never stored.
    List(Box<Type>),
    /// Whatever it is given.
    Any,
}

impl Type {
    /// The host's type of this name.
    pub const fn thing(name: &'static str) -> Self {
        Self::Thing(Cow::Borrowed(name))
    }

    /// A list of this type.
    pub fn list(self) -> Self {
        Self::List(Box::new(self))
    }

    pub(crate) fn named(name: &str) -> Self {
        match name {
            "Bool" => Self::Bool,
            "Number" => Self::Number,
            "Text" => Self::Text,
            "Any" => Self::Any,
            list if list.len() < 200 && list.starts_with('[') && list.ends_with(']') => {
                Self::named(&list[1..list.len() - 1]).list()
            }
            other => Self::Thing(other.to_owned().into()),
        }
    }

    /// The type as it reads in the middle of a sentence.
    pub(crate) fn in_words(&self) -> String {
        match self {
            Self::Bool => "true or false".into(),
            Self::Number => "a number".into(),
            Self::Text => "a text".into(),
            Self::Thing(name) if name.starts_with(['A', 'E', 'I', 'O', 'U']) => {
                format!("an {}", name.to_lowercase())
            }
            Self::Thing(name) => format!("a {}", name.to_lowercase()),
            Self::List(_) => "a list".into(),
            Self::Any => "a single value".into(),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("Bool"),
            Self::Number => f.write_str("Number"),
            Self::Text => f.write_str("Text"),
            Self::Thing(name) => f.write_str(name),
            Self::List(item) => write!(f, "[{item}]"),
            Self::Any => f.write_str("Any"),
        }
    }
}

impl serde::Serialize for Type {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Type {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(|name| Self::named(&name))
    }
}
