//! A tree as a picture, laid out from left to right as in the editor.

use throng_runtime::{Catalogue, Node, Phrase, Tree};
use throng_sim::Project;

use crate::xml::Element;

const SIZE: f64 = 13.0;
const LINE: f64 = 17.0;
/// No font can be measured here, so each letter is given this room.
const LETTER: f64 = 0.53 * SIZE;
const MOST_LETTERS: usize = 52;
const PADDING: f64 = 8.0;
const GAP: [f64; 2] = [48.0, 10.0];
const MARGIN: f64 = 16.0;
const CATEGORIES: [(&str, &str); 7] = [
    ("Flow", "#1f74d4"),
    ("Objects", "#d9621a"),
    ("Move", "#22914f"),
    ("Decide", "#b344a9"),
    ("Subtree", "#0c8f8c"),
    ("Decorator", "#6c58dd"),
    ("Wait", "#857c1e"),
];
const INK: &str = "#1b2027";
const VALUE: &str = "#0d62c4";
const FAINT: &str = "#5d6775";

/// Pieces of text, each with its colour.
type Line = Vec<(String, &'static str)>;

struct Sheet<'a> {
    catalogue: &'a Catalogue,
    wires: Vec<Element>,
    cards: Vec<Element>,
    width: f64,
}

/// A self-contained SVG file. The project, if there is one, tells how its mods' nodes read.
pub fn to_svg(tree: &Tree, project: Option<&Project>) -> String {
    let mut sheet = Sheet {
        catalogue: &crate::catalogue_of(project),
        wires: Vec::new(),
        cards: Vec::new(),
        width: MARGIN + 1.4 * LETTER * tree.name.chars().count() as f64,
    };
    let top = MARGIN + 2.0 * LINE;
    let bottom = tree.root.as_ref().map_or(top, |root| sheet.branch(root, MARGIN, top, false).1);
    let [width, height] = [sheet.width + MARGIN, bottom + MARGIN].map(f64::ceil);
    let mut svg = Element::new("svg")
        .with("xmlns", "http://www.w3.org/2000/svg")
        .with("width", width)
        .with("height", height)
        .with("viewBox", format!("0 0 {width} {height}"));
    svg = svg.with("font-family", "Inter, Helvetica, Arial, sans-serif").with("font-size", SIZE);
    let named = |element| Element { text: tree.name.clone(), ..element };
    let title = Element::new("text")
        .with("x", MARGIN)
        .with("y", MARGIN + SIZE)
        .with("font-size", 16)
        .with("font-weight", "bold")
        .with("fill", INK);
    svg.children = [
        named(Element::new("title")),
        Element::new("rect").with("width", width).with("height", height).with("fill", "white"),
        named(title),
    ]
    .into_iter()
    .chain(sheet.wires)
    .chain(sheet.cards)
    .collect();
    svg.to_string()
}

impl Sheet<'_> {
    /// Draws a branch from `top` down. Gives the height of its first node's middle, and its bottom.
    fn branch(&mut self, node: &Node, left: f64, top: f64, is_faint: bool) -> (f64, f64) {
        let (lines, is_faint) = (self.lines(node), is_faint || node.disabled);
        let letters =
            |line: &Line| line.iter().map(|(text, _)| text.chars().count()).sum::<usize>();
        let width = (LETTER * lines.iter().map(letters).max().unwrap_or(0) as f64).ceil()
            + 2.0 * PADDING
            + 6.0;
        let (height, right) = (LINE * lines.len() as f64 + 1.5 * PADDING, left + width);
        // A lone child is at least level with its parent, however tall that is.
        let (mut middles, mut bottom) = (
            Vec::new(),
            top + if node.children.is_empty() {
                0.0
            } else {
                (height - LINE - 1.5 * PADDING) / 2.0
            } - GAP[1],
        );
        for child in &node.children {
            let (middle, next) = self.branch(child, right + GAP[0], bottom + GAP[1], is_faint);
            (bottom, ()) = (next, middles.push(middle));
        }
        let middle = middles
            .first()
            .zip(middles.last())
            .map_or(top + height / 2.0, |(first, last)| first.midpoint(*last));
        for (number, to) in (1..).zip(&middles) {
            // The wire is level before it passes under the number.
            let (end, level) = (right + GAP[0], right + GAP[0] - 18.0);
            let bend = right.midpoint(level);
            self.wires.push(
                Element::new("path")
                    .with(
                        "d",
                        format!("M{right} {middle}C{bend} {middle} {bend} {to} {level} {to}H{end}"),
                    )
                    .with("fill", "none")
                    .with("stroke", "#a3acb9")
                    .with("stroke-width", 1.5),
            );
            let label = Element::new("text")
                .with("x", end - 4.0)
                .with("y", to - 4.0)
                .with("font-size", 10)
                .with("text-anchor", "end")
                .with("fill", FAINT);
            self.wires
                .extend((middles.len() > 1).then(|| Element { text: number.to_string(), ..label }));
        }
        let category = self.catalogue.node(&node.kind).map_or("", |ty| &ty.category);
        let colour = CATEGORIES
            .iter()
            .find(|(name, _)| *name == category)
            .map_or(FAINT, |(_, colour)| colour);
        let rect = |width| {
            Element::new("rect")
                .with("x", left)
                .with("y", middle - height / 2.0)
                .with("width", width)
                .with("height", height)
                .with("rx", 3)
        };
        let mut card = Element::new("g").with("opacity", if is_faint { 0.5 } else { 1.0 });
        card.children = vec![
            rect(width).with("fill", "#f8f9fb").with("stroke", "#c3cad4"),
            rect(6.0).with("fill", colour),
        ];
        for (row, line) in lines.into_iter().enumerate() {
            let text = Element::new("text")
                .with("x", left + 6.0 + PADDING)
                .with("y", middle - height / 2.0 + 0.75 * PADDING + LINE * row as f64 + SIZE);
            // Readers put a space between the pieces, so the words are split only at spaces.
            let pieces = line.into_iter().map(|(words, colour)| Element {
                text: words.trim().to_owned(),
                ..Element::new("tspan").with("fill", colour)
            });
            card.children.push(Element { children: pieces.collect(), ..text });
        }
        self.cards.push(card);
        self.width = self.width.max(right);
        (middle, bottom.max(middle + height / 2.0))
    }

    fn lines(&self, node: &Node) -> Vec<Line> {
        let unknown = || {
            [Phrase::Words(node.kind.clone())]
                .into_iter()
                .chain(node.args().map(|(name, arg)| Phrase::Value(format!(" {name} = {arg}"))))
                .collect()
        };
        let phrases = self.catalogue.node(&node.kind).map_or_else(unknown, |ty| ty.phrases(node));
        let letters = phrases.iter().flat_map(|phrase| {
            phrase
                .text()
                .chars()
                .map(move |c| (c, if matches!(phrase, Phrase::Words(_)) { INK } else { VALUE }))
        });
        let disabled = if node.disabled { " (disabled)" } else { "" }.chars().map(|c| (c, FAINT));
        [
            wrapped(&letters.chain(disabled).collect::<Vec<_>>()),
            wrapped(&node.note().chars().map(|c| (c, FAINT)).collect::<Vec<_>>()),
        ]
        .concat()
    }
}

/// Each word has the colour of its first letter.
fn wrapped(letters: &[(char, &'static str)]) -> Vec<Line> {
    let (mut lines, mut length) = (Vec::<Line>::new(), MOST_LETTERS);
    for word in letters.split(|(c, _)| c.is_whitespace()).flat_map(|word| word.chunks(MOST_LETTERS))
    {
        if length + word.len() > MOST_LETTERS {
            (length, ()) = (0, lines.push(Vec::new()));
        }
        length += word.len() + 1;
        let (text, Some(line)) =
            (word.iter().map(|(c, _)| c).chain(&[' ']).collect::<String>(), lines.last_mut())
        else {
            continue;
        };
        match line.last_mut().filter(|(_, colour)| *colour == word[0].1) {
            Some((words, _)) => words.push_str(&text),
            None => line.push((text, word[0].1)),
        }
    }
    lines
}
