//! From a [`Document`] to any type that `serde` can build, with errors that name their place.

use std::fmt::Display;

use serde::{
    Deserializer as _,
    de::{self, DeserializeSeed, IntoDeserializer, Unexpected, Visitor},
};

use super::{Bracket, Data, Document, Item};
use crate::Problem;

type Formulas<'a> = &'a dyn Fn(&str) -> Result<f64, Problem>;

impl Document {
    /// Builds a `T`. `Some(…)` and the names of structs may be left out, and wherever a number is
    /// wanted there may be an `Expr("…")`, which `formulas` works out.
    pub fn decode<T: de::DeserializeOwned>(&self, formulas: Formulas) -> Result<T, Problem> {
        Decoder { item: &self.root, formulas }.seed(std::marker::PhantomData)
    }
}

impl de::Error for Problem {
    fn custom<T: Display>(message: T) -> Self {
        Self::error(message.to_string())
    }

    fn unknown_field(field: &str, known: &'static [&'static str]) -> Self {
        Self::error(format!("there is no field `{field}` here")).with_choices(field, known)
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::error(format!("`{name}` cannot stand here")).with_choices(name, known)
    }

    fn missing_field(field: &'static str) -> Self {
        Self::error(format!("`{field}` is missing")).with_mend(format!("add `{field}: …,`"))
    }

    fn invalid_type(_: Unexpected, wanted: &dyn de::Expected) -> Self {
        Self::error(format!("expected {wanted}"))
    }
}

#[derive(Clone, Copy)]
struct Decoder<'a> {
    item: &'a Item,
    formulas: Formulas<'a>,
}

impl<'a> Decoder<'a> {
    fn seed<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Problem> {
        seed.deserialize(self).map_err(|problem| problem.at(self.item.position))
    }

    fn expected(self, what: &str, example: &str) -> Problem {
        let key = match self.item.name() {
            "" => String::new(),
            name => format!(" for `{name}`"),
        };
        Problem::error(format!("expected {what}{key}"))
            .with_mend(format!("write it like `{example}`"))
    }

    fn items(self, bracket: Bracket) -> Option<Items<'a>> {
        let Data::Group(group) = &self.item.data else { return None };
        (group.bracket == bracket).then_some(Items { rest: &group.items, formulas: self.formulas })
    }

    /// What is inside `name(…)`.
    fn inside(self, name: &str) -> Option<Self> {
        let Data::Group(group) = &self.item.data else { return None };
        let [item] = &group.items[..] else { return None };
        (group.name == name).then_some(Self { item, ..self })
    }

    fn number(self) -> Result<f64, Problem> {
        if let Some(Data::Text(formula)) = self.inside("Expr").map(|inner| &inner.item.data) {
            return (self.formulas)(formula);
        }
        let number = self.item.data.atom().and_then(|atom| atom.replace('_', "").parse().ok());
        number.ok_or_else(|| self.expected("a number", "1.5` or `Expr(\"2 * demand\")"))
    }

    fn whole(self, most: u32) -> Result<u32, Problem> {
        let number = self.number()?;
        let number = if self.inside("Expr").is_some() { number.round() } else { number };
        if number.fract() != 0.0 || !(0.0..=f64::from(most)).contains(&number) {
            let problem = Problem::error(format!("{number} cannot be counted"));
            return Err(problem.with_mend(format!("give a whole number from 0 to {most}")));
        }
        Ok(number as u32)
    }
}

macro_rules! forward {
    ($to:ident: $($from:ident),*) => {$(
        fn $from<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
            self.$to(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Decoder<'_> {
    type Error = Problem;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        match &self.item.data {
            Data::Text(text) => visitor.visit_str(text),
            Data::Atom(atom) => match atom.parse() {
                Ok(yes) => visitor.visit_bool(yes),
                Err(_) => visitor.visit_f64(self.number()?),
            },
            Data::Group(group) if group.bracket == Bracket::Curly => self.deserialize_map(visitor),
            Data::Group(group) if group.name.is_empty() => self.deserialize_seq(visitor),
            Data::Group(_) => visitor.visit_enum(self),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        let yes = self.item.data.atom().and_then(|atom| atom.parse().ok());
        visitor.visit_bool(yes.ok_or_else(|| self.expected("true or false", "true"))?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_f64(self.number()?)
    }

    fn deserialize_u16<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_u32(self.whole(u16::MAX.into())?)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_u32(self.whole(u32::MAX)?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        match &self.item.data {
            Data::Text(text) => visitor.visit_str(text),
            _ => Err(self.expected("a text in quotes", "\"Platform\"")),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        match self.item.data.atom() {
            Some("None") => visitor.visit_none(),
            _ => visitor.visit_some(self.inside("Some").unwrap_or(self)),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_seq(
            self.items(Bracket::Square).ok_or_else(|| self.expected("a list", "[…, …]"))?,
        )
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Problem> {
        let items = self.items(Bracket::Round);
        let items = items
            .filter(|it| it.rest.len() == length && it.rest.iter().all(|item| item.key.is_none()));
        let example =
            || format!("{}({})", self.item.data.group_name(), vec!["…"; length].join(", "));
        visitor.visit_seq(
            items.ok_or_else(|| {
                self.expected(&format!("{length} values in brackets"), &example())
            })?,
        )
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Problem> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        let items =
            self.items(Bracket::Curly).ok_or_else(|| self.expected("a map", "{\"name\": …}"))?;
        super::refuse_repeats(items.rest)?;
        visitor.visit_map(items)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &[&str],
        visitor: V,
    ) -> Result<V::Value, Problem> {
        let items =
            self.items(Bracket::Round).filter(|it| it.rest.iter().all(|item| item.key.is_some()));
        let example =
            || format!("{}({}: …)", self.item.data.group_name(), fields.first().unwrap_or(&""));
        let items = items.ok_or_else(|| self.expected("named fields in brackets", &example()))?;
        super::refuse_repeats(items.rest)?;
        visitor.visit_map(items)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        names: &[&str],
        visitor: V,
    ) -> Result<V::Value, Problem> {
        if let Data::Text(text) = &self.item.data
            && names.contains(&text.as_str())
        {
            return Err(Problem::error(format!("`{text}` is a name here, and no text"))
                .with_mend("write it without quotes"));
        }
        if self.item.data.atom().is_none() && self.item.data.group_name().is_empty() {
            let choices = names.join("(…)`, `");
            return Err(self.expected("a name and brackets", &format!("{choices}(…)")));
        }
        visitor.visit_enum(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Problem> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        visitor.visit_unit()
    }

    forward!(deserialize_f64: deserialize_f32);
    forward!(deserialize_u32: deserialize_u64);
    forward!(deserialize_str: deserialize_string);
    serde::forward_to_deserialize_any! { i8 i16 i32 i64 u8 char bytes byte_buf unit unit_struct identifier }
}

struct Items<'a> {
    rest: &'a [Item],
    formulas: Formulas<'a>,
}

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Problem;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Problem> {
        let item = self.rest.split_off_first();
        item.map(|item| Decoder { item, formulas: self.formulas }.seed(seed)).transpose()
    }
}

impl<'de> de::MapAccess<'de> for Items<'_> {
    type Error = Problem;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Problem> {
        let key = |item: &Item| {
            seed.deserialize(item.name().into_deserializer())
                .map_err(|problem: Problem| problem.at(item.position))
        };
        self.rest.first().map(key).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Problem> {
        de::SeqAccess::next_element_seed(self, seed)?
            .ok_or_else(|| Problem::error("a value is missing"))
    }
}

impl<'de> de::EnumAccess<'de> for Decoder<'_> {
    type Error = Problem;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Problem> {
        let name = self.item.data.atom().unwrap_or(self.item.data.group_name());
        Ok((seed.deserialize(IntoDeserializer::<Problem>::into_deserializer(name))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Decoder<'_> {
    type Error = Problem;

    fn unit_variant(self) -> Result<(), Problem> {
        self.item
            .data
            .atom()
            .map(drop)
            .ok_or_else(|| self.expected("a bare name", self.item.data.group_name()))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Problem> {
        let name = self.item.data.atom().unwrap_or(self.item.data.group_name());
        self.inside(name)
            .ok_or_else(|| self.expected("one value in brackets", &format!("{name}(…)")))?
            .seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Problem> {
        self.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Problem> {
        self.deserialize_struct("", fields, visitor)
    }
}
