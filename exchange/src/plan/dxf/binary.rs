//! DXF's binary form, which has the same codes and values as its text form.

use std::io::Write;

use throng_runtime::Problem;

pub(super) const START: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// The text form of what follows `START`. Its words stay in the drawing's own encoding.
pub(super) fn as_text(whole: &[u8]) -> Result<Vec<u8>, Problem> {
    let (mut rest, mut text) = (whole, Vec::new());
    // The first code is 0, which shows whether codes take one byte, as until release 12, or two.
    let is_old = whole.get(1) != Some(&0);
    while !rest.is_empty() && !text.ends_with(b"\n0\nEOF\n") {
        let at = START.len() + whole.len() - rest.len();
        pair(&mut rest, is_old, &mut text).ok_or_else(|| {
            Problem::error(format!("the file ends within the value that starts at byte {at}"))
                .with_mend("check that it is all there, and save it again as DXF")
        })?;
    }
    Ok(text)
}

fn pair(rest: &mut &[u8], is_old: bool, text: &mut Vec<u8>) -> Option<()> {
    let short = if is_old { Some(take::<1>(rest)?[0]).filter(|code| *code != 255) } else { None };
    let code = short.map(u16::from).or_else(|| take(rest).map(u16::from_le_bytes))?;
    writeln!(text, "{code}").ok()?;
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            write!(text, "{:?}", f64::from_le_bytes(take(rest)?))
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            write!(text, "{}", i16::from_le_bytes(take(rest)?))
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => {
            write!(text, "{}", i32::from_le_bytes(take(rest)?))
        }
        160..=169 => write!(text, "{}", i64::from_le_bytes(take(rest)?)),
        290..=299 => write!(text, "{}", take::<1>(rest)?[0]),
        // Bytes that are no part of a plan, after their number.
        310..=319 | 1004 => {
            let [length] = take(rest)?;
            rest.split_off(..usize::from(length)).map(|_| Ok(()))?
        }
        _ => {
            let words = rest.split_off(..=rest.iter().position(|byte| *byte == 0)?)?;
            text.extend(words.iter().filter(|byte| !b"\0\r\n".contains(byte)));
            Ok(())
        }
    }
    .ok()?;
    text.push(b'\n');
    Some(())
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}
