//! From text to a [`Document`]. `ron2` finds the values; comments are what lies between them.

use ron2::ast::{Expr, StructBody, StructField, TupleElement};

use super::{
    Bracket, Comments, Data, Document, Group, Item, Layout,
    scan::{self, comment_length},
};
use crate::{Position, Problem};

pub(super) fn document(text: &str) -> Result<Document, Problem> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let (safe, fault) = scan::safe_part(text);
    let parsed = ron2::ast::parse_document(safe);
    if let Some(fault) =
        fault.filter(|_| !parsed.as_ref().is_err_and(|it| it.span().start_offset < safe.len()))
    {
        return Err(fault);
    }
    let parsed = parsed.map_err(|error| {
        if error.kind().to_string().contains("recursion") {
            return scan::too_deep().at(position(error.span()));
        }
        let (before, rest) = text.split_at_checked(error.span().start_offset).unwrap_or_default();
        let is_after_digits =
            before.strip_suffix(',').is_some_and(|it| it.ends_with(|c: char| c.is_ascii_digit()));
        Problem::error(format!("this is not valid RON: {}", error.kind()))
            .with_mend(match rest.chars().next() {
                Some('#') => "begin a comment with //",
                Some('.') => "begin a number with a digit, as in 0.5",
                Some('\'' | '“' | '”' | '„' | '‘' | '«') => {
                    "put a text in straight \"double quotes\""
                }
                Some('0'..='9') if is_after_digits => {
                    "write a number with a point and no commas, as in 1.5 or 2000"
                }
                _ => "look for a missing comma, bracket or quote here or just before",
            })
            .at(position(error.span()))
    })?;
    let Some(value) = &parsed.value else {
        return Err(Problem::error("the file is empty").with_mend("fill it in, or delete it"));
    };
    let mut above = Vec::new();
    let mut attributes = Vec::new();
    let mut done = 0;
    for span in parsed.attributes.iter().map(|attribute| &attribute.span) {
        above.extend(gap(&text[done..span.start_offset]).into_lines());
        attributes.push(text[span.start_offset..span.end_offset].to_owned());
        done = span.end_offset;
    }
    let leading = gap(&text[done..value.span().start_offset]);
    above.extend(leading.after.into_iter().chain(leading.above));
    above.drain(..above.iter().take_while(|line| line.is_empty()).count());
    let root = Item {
        key: None,
        data: data(text, value),
        comments: Comments { above, after: Vec::new() },
        position: Some(position(value.span())),
    };
    let closing = gap(&text[value.span().end_offset..]);
    let closing = without_last_blank(closing.after.into_iter().chain(closing.above).collect());
    Ok(Document { attributes, root, closing })
}

fn position(span: &ron2::error::Span) -> Position {
    Position { line: span.start.line, column: span.start.col }
}

/// A key with where it is written, and a value.
type Entry<'e> = (Option<(Data, &'e ron2::error::Span)>, &'e Expr<'e>);

fn data<'e>(text: &str, expr: &'e Expr<'e>) -> Data {
    let fields = |fields: &'e [StructField<'e>]| -> Vec<Entry<'e>> {
        let key =
            |field: &'e StructField| (Data::Atom(field.name.name.to_string()), &field.name.span);
        fields.iter().map(|field| (Some(key(field)), &field.value)).collect()
    };
    let elements = |elements: &'e [TupleElement<'e>]| -> Vec<Entry<'e>> {
        elements.iter().map(|element| (None, &element.expr)).collect()
    };
    let (name, bracket, entries): (&str, _, Vec<Entry>) = match expr {
        // The file's own line ends are no part of a text, but an escaped `\r` is.
        Expr::String(string) if string.raw.contains('\r') => {
            return Data::Text(with_line_feeds(&string.value));
        }
        Expr::String(string) => return Data::Text(string.value.clone()),
        Expr::Unit(_) => ("", Bracket::Round, Vec::new()),
        Expr::Seq(seq) => {
            ("", Bracket::Square, seq.items.iter().map(|i| (None, &i.expr)).collect())
        }
        Expr::Map(map) => {
            let entries = map.entries.iter();
            let entries = entries.map(|e| (Some((data(text, &e.key), e.key.span())), &e.value));
            ("", Bracket::Curly, entries.collect())
        }
        Expr::Tuple(tuple) => ("", Bracket::Round, elements(&tuple.elements)),
        Expr::AnonStruct(anonymous) => ("", Bracket::Round, fields(&anonymous.fields)),
        Expr::Struct(named) => match &named.body {
            Some(StructBody::Fields(body)) => {
                (&named.name.name, Bracket::Round, fields(&body.fields))
            }
            Some(StructBody::Tuple(body)) => {
                (&named.name.name, Bracket::Round, elements(&body.elements))
            }
            None => return Data::Atom(named.name.name.to_string()),
        },
        Expr::Option(option) => match &option.value {
            Some(some) => ("Some", Bracket::Round, vec![(None, &some.expr)]),
            None => return Data::Atom("None".into()),
        },
        _ => return Data::Atom(text[expr.span().start_offset..expr.span().end_offset].to_owned()),
    };

    let mut items: Vec<Item> = Vec::with_capacity(entries.len());
    let mut done = expr.span().start_offset;
    for (key, value) in entries {
        let start = key.as_ref().map_or(value.span(), |(_, span)| span);
        let above = share(gap(&text[done..start.start_offset]), items.last_mut());
        let mut comments = Comments { above, after: Vec::new() };
        if let Some((_, span)) = &key {
            comments.adopt(gap(&text[span.end_offset..value.span().start_offset]).into_lines());
        }
        let key = key.map(|(key, _)| key);
        items.push(Item {
            key,
            data: data(text, value),
            comments,
            position: Some(position(start)),
        });
        done = end(value);
    }
    let closing = share(gap(&text[done..expr.span().end_offset.max(done)]), items.last_mut());
    let closing = without_last_blank(closing);
    Data::Group(Group { name: name.to_owned(), bracket, items, closing, layout: Layout::Fit })
}

fn end(value: &Expr) -> usize {
    match value {
        Expr::Struct(named) if named.body.is_none() => named.name.span.end_offset,
        _ => value.span().end_offset,
    }
}

/// Gives the comments on the previous item's line to that item, and returns the rest.
fn share(found: Comments, previous: Option<&mut Item>) -> Vec<String> {
    match previous {
        Some(previous) => {
            previous.comments.after = found.after;
            found.above
        }
        None => found.after.into_iter().chain(found.above).skip_while(String::is_empty).collect(),
    }
}

fn without_last_blank(mut lines: Vec<String>) -> Vec<String> {
    lines.pop_if(|line| line.is_empty());
    lines
}

/// The comments in text that holds no value: `after` on its first line, `above` on the others.
fn gap(mut text: &str) -> Comments {
    let mut found = Comments::default();
    let (mut first_line, mut blank) = (true, false);
    while let Some(next) = text.chars().next() {
        let comment = comment_length(text);
        if comment > 0 {
            let line = with_line_feeds(text[..comment].trim_end());
            if first_line { &mut found.after } else { &mut found.above }.push(line);
            blank = false;
        } else if next == '\n' {
            if blank && found.above.last().is_none_or(|line| !line.is_empty()) {
                found.above.push(String::new());
            }
            (first_line, blank) = (false, true);
        } else if !next.is_whitespace() {
            blank = false;
        }
        text = &text[comment.max(next.len_utf8())..];
    }
    found
}

fn with_line_feeds(text: &str) -> String {
    text.split('\n').map(|line| line.trim_end_matches('\r')).collect::<Vec<_>>().join("\n")
}
