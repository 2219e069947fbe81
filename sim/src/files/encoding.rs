//! Which encoding a file is in.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use throng_runtime::{Position, Problem};

/// The text of a file with this ending. Windows-1252 is the last guess, and is refused where it
/// would garble the words, since a save would make that for good.
pub(super) fn decode(bytes: &[u8], ending: &str) -> Result<String, Problem> {
    let known = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => Some(marked),
        (None, [1..=255, 0, ..]) => Some(UTF_16LE),
        (None, [0, 1..=255, ..]) => Some(UTF_16BE),
        _ if str::from_utf8(bytes).is_ok() => Some(UTF_8),
        _ => declared(bytes),
    };
    // Only the names in these would be garbled, and nobody saves them again.
    let is_drawing = ["dxf", "ifc"].contains(&ending);
    if known.is_none() && !is_drawing {
        if let Some(at) = first_utf_8(bytes) {
            return Err(refusal("UTF-8 here, and in another encoding elsewhere", &bytes[..at]));
        }
        if let Some(at) = first_foreign_word(bytes) {
            return Err(refusal("an encoding that it does not name", &bytes[..at]));
        }
    }
    let (text, encoding, is_damaged) = known.unwrap_or(WINDOWS_1252).decode(bytes);
    match text.find('\u{fffd}').filter(|_| is_damaged && !is_drawing) {
        Some(at) => {
            let what = format!("{}, and this letter is not", encoding.name());
            Err(refusal(&what, text[..at].as_bytes()))
        }
        None => Ok(text.into_owned()),
    }
}

fn refusal(what: &str, before: &[u8]) -> Problem {
    Problem::error(format!("the file is in {what}"))
        .with_mend(
            "open it in a text editor, check its accents and other letters, and save it as UTF-8",
        )
        .at(Position::after(&String::from_utf8_lossy(before)))
}

/// What XML's declaration or DXF's `$DWGCODEPAGE` names. Editors leave a claim of Unicode in a file
/// that they save otherwise, so that is not believed.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1000)]).to_lowercase();
    let label = match start.trim_start().strip_prefix("<?xml") {
        Some(rest) => {
            let (_, value) = rest.split_once("?>")?.0.split_once("encoding")?;
            value.split(['"', '\'']).nth(1)?.to_owned()
        }
        None => {
            let (_, value) = start.split_once("$dwgcodepage")?;
            match value.split_whitespace().nth(1)?.strip_prefix("ansi_")? {
                "932" => "shift_jis".to_owned(),
                "936" => "gbk".to_owned(),
                "950" => "big5".to_owned(),
                page => format!("windows-{page}"),
            }
        }
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|it| ![UTF_8, UTF_16LE, UTF_16BE].contains(it))
}

/// An accented letter, a dash or a quote in UTF-8. In Windows-1252 these bytes make no word.
fn first_utf_8(bytes: &[u8]) -> Option<usize> {
    bytes.windows(3).position(|three| {
        matches!(
            three,
            [b'a'..=b'z', 0xc3, 0x80..=0xbf]
                | [0xc3, 0x80..=0xbf, b'a'..=b'z']
                | [0xe2, 0x80, 0x80..=0xbf]
        )
    })
}

/// Western languages have a few letters beyond ASCII among many within it. Cyrillic, Greek or
/// Chinese words have nothing else.
fn first_foreign_word(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut first, mut foreign, mut all) = (0, None, 0, 0);
    for run in bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        if !run[0].is_ascii() {
            let letters = run.windows(2).filter(|it| it[0] != it[1] && it[1] >= 0xa1).count();
            if letters >= 2 {
                (first, foreign) = (first.or((run.len() >= 4).then_some(at)), foreign + run.len());
            }
            all += run.len();
        }
        at += run.len();
    }
    first.filter(|_| 2 * foreign > all)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, WINDOWS_1250, WINDOWS_1251, WINDOWS_1253};

    use super::*;

    fn read(text: &str, encoding: &'static Encoding, ending: &str) -> Result<String, String> {
        decode(&encoding.encode(text).0, ending).map_err(|problem| problem.to_string())
    }

    #[test]
    fn western_words_are_read_as_windows_1252() {
        for text in
            ["„Größe“…", "Þýðing á bréfi", "„Fuß“ ––––––", "“IRMÃ” ação", "jäääänet", "« été »"]
        {
            assert_eq!(read(text, WINDOWS_1252, "ron").as_deref(), Ok(text));
        }
    }

    #[test]
    fn other_alphabets_are_refused_at_their_first_word() {
        for (word, encoding) in
            [("Вход в зал", WINDOWS_1251), ("Είσοδος", WINDOWS_1253), ("入口", GBK)]
        {
            let refusal = read(&format!("(\nname: \"{word}\")"), encoding, "ron").unwrap_err();
            assert!(
                refusal.starts_with("2:8: error: the file is in an encoding that"),
                "{refusal}"
            );
        }
    }

    #[test]
    fn two_encodings_in_one_file_are_refused() {
        for bytes in [&b"T\xc3\xbcr\nT\xfcr"[..], b"\xef\xbb\xbfT\xfcr"] {
            let refusal = decode(bytes, "csv").unwrap_err();
            assert!(refusal.message().starts_with("the file is in UTF-8"), "{refusal}");
        }
    }

    #[test]
    fn an_encoding_that_the_file_names_is_believed() {
        for (text, encoding, ending) in [
            ("<?xml version='1.0' encoding='Windows-1250'?><Wejście/>", WINDOWS_1250, "xml"),
            ("  9\n$DWGCODEPAGE\n  3\nANSI_1251\n  8\nСтены", WINDOWS_1251, "dxf"),
            ("  9\r\n$DWGCODEPAGE\r\n  3\r\nANSI_936\r\n  8\r\n墙体", GBK, "dxf"),
        ] {
            assert_eq!(read(text, encoding, ending).as_deref(), Ok(text));
        }
    }
}
