//! Another program's catalogue: reading it back, and checking trees against it without its code.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Deserializer, Serialize, de::Error};

use crate::{
    Arg, Catalogue, Host, Problem, Registry, Role, Value,
    expr::{Function, MAX_ARGS},
    formula::spelling,
    program::Op,
    tree::RESERVED,
};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(try_from = "u32")]
pub(crate) struct Format(u32);

impl Default for Format {
    fn default() -> Self {
        Self(Catalogue::FORMAT)
    }
}

impl TryFrom<u32> for Format {
    type Error = String;

    fn try_from(format: u32) -> Result<Self, String> {
        let newer = || {
            format!(
                "it is in format {format}, and this Throng reads up to format {}",
                Catalogue::FORMAT
            )
        };
        (format <= Catalogue::FORMAT).then_some(Self(format)).ok_or_else(newer)
    }
}

impl Catalogue {
    /// The newest version of its format as a file.
    pub const FORMAT: u32 = 1;

    /// Adds the description of a node type, in place of any of its name.
    #[doc(hidden)]
    pub fn add(&mut self, description: crate::NodeType) {
        self.nodes.retain(|known| known.name != description.name);
        self.nodes.push(description);
    }
}

impl<H: Host> Registry<H> {
    /// Adds the descriptions of another program's node types and senses, so that its trees can be
    /// checked and edited. Here the nodes fail and the senses give nothing. What this registry has
    /// already stays as it is.
    #[doc(hidden)]
    pub fn describe(&mut self, catalogue: &Catalogue) -> Result<(), Problem> {
        self.catalogue.types.extend(catalogue.types.clone());
        self.catalogue.names.extend(catalogue.names.clone());
        self.catalogue.vocabularies.extend(catalogue.vocabularies.clone());
        for node in &catalogue.nodes {
            if self.ops.contains_key(&node.name) {
                continue;
            }
            node.check()?;
            self.op(node.clone(), Op::Foreign);
        }
        for sense in &catalogue.senses {
            if self.functions.contains_key(&sense.name) {
                continue;
            }
            sense.check()?;
            self.function(sense.clone(), Function::Sense(Arc::new(|_, _| Value::NOTHING)));
        }
        Ok(())
    }
}

impl crate::NodeType {
    /// Refuses a description from a file with which a tree could not be saved or shown.
    pub(crate) fn check(&self) -> Result<(), Problem> {
        let is_word = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        let fault = |message: String, mend: &str| {
            Err(Problem::error(message).with_mend(mend).about(format!("`{}`", self.name)))
        };
        if !is_word(&self.name)
            || ["true", "false", "Some", "None", "inf", "NaN"].contains(&&*self.name)
        {
            return fault("this cannot be a node type's name".into(), "write it like `LookAround`");
        }
        for (index, param) in self.params.iter().enumerate() {
            let name = &param.name;
            if !is_word(name)
                || RESERVED.contains(&&**name)
                || self.params[..index].iter().any(|it| it.name == *name)
            {
                return fault(
                    format!("a parameter cannot be called `{name}`"),
                    "use letters, digits and `_`, and each name once; `id`, `disabled`, `child` and `children` are taken",
                );
            }
            if !matches!(param.role, Role::Value | Role::Store)
                || param.range.is_some_and(|(least, most)| !(least..=most).contains(&most))
            {
                return fault(
                    format!("`{name}` has a role or a range that it cannot have"),
                    "make it a value or a store, and give the least number first",
                );
            }
        }
        match self
            .sentence
            .split(['{', '}'])
            .skip(1)
            .step_by(2)
            .find(|name| self.find(name).is_none())
        {
            Some(name) => Err(Problem::error(format!(
                "`{}`: its sentence has {{{name}}}, which is none of its parameters",
                self.name
            ))
            .with_mend("add the parameter")
            .with_choices(name, self.params.iter().map(|it| &it.name))),
            None => Ok(()),
        }
    }
}

impl crate::Sense {
    pub(crate) fn check(&self) -> Result<(), Problem> {
        if self.params.len() > MAX_ARGS {
            return Err(Problem::error(format!(
                "`{}` takes more than {MAX_ARGS} values",
                self.name
            ))
            .with_mend("split it in two"));
        }
        spelling(&self.name)
    }
}

/// A parameter's default, as [`Arg`] writes itself.
pub(crate) fn default<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Arg>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a number, a text, true, false, or {\"expr\": \"…\"}")]
    enum Written {
        Bool(bool),
        Number(f64),
        Text(String),
        Map(BTreeMap<String, String>),
    }
    let arg = |written| {
        Ok(match written {
            Written::Bool(yes) => Arg::Bool(yes),
            Written::Number(number) => Arg::Number(number),
            Written::Text(text) => Arg::Text(text),
            Written::Map(mut map) => match map.pop_first() {
                None => Arg::Map(Vec::new()),
                Some((how, key)) if how == "key" => Arg::Key(key),
                Some((how, text)) if how == "expr" => Arg::Expr(text),
                Some((how, _)) => return Err(D::Error::unknown_field(&how, &["key", "expr"])),
            },
        })
    };
    Option::deserialize(deserializer)?.map(arg).transpose()
}

/// Things are written with their types alone, since their values mean nothing elsewhere.
pub(crate) mod names {
    use serde::Serializer;

    use super::{BTreeMap, Deserialize, Deserializer, Value};
    use crate::Type;

    type Names = BTreeMap<String, (Type, Value)>;

    pub fn serialize<S: Serializer>(names: &Names, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(names.iter().map(|(name, (ty, _))| (name, ty)))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Names, D::Error> {
        let types = BTreeMap::<String, Type>::deserialize(deserializer)?;
        Ok(types
            .into_iter()
            .map(|(name, ty)| (Value::text(&name), name, ty))
            .map(|(value, name, ty)| (name, (ty, value)))
            .collect())
    }
}
