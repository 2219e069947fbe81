//! Tables of people, as people save them.

use throng_sim::{Traveller, files};

const PLAIN: &str = "id,t_s,x,y,end_x,end_y\n1,0.5,-1.5,2,3,4\n2,1,5,6,7,8.25\n";

#[test]
fn other_ways_to_save_a_table_give_the_same_people() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let folder = tempfile::tempdir().unwrap();
    let expected = Traveller::read_all(PLAIN).unwrap();
    assert_eq!((expected.len(), expected[0].start.x, expected[1].end.y), (2, -1.5, 8.25));
    for bytes in [
        format!("\u{feff}{}", PLAIN.replace('\n', "\r\n")).into_bytes(),
        utf16(&format!("\u{feff}{PLAIN}")),
        utf16(PLAIN),
        [b"N\xf8rreport\n\n", PLAIN.as_bytes()].concat(),
        PLAIN.replace(',', ";").replace('.', ",").into_bytes(),
        b"End Y\tnote\tID\tT_S\tx\ty\tend_x\n8.25\t\t2\t1\t5\t6\t7\n\t\t\n4\thi\t1\t0.5\t-1.5\t2\t3".to_vec(),
    ] {
        let path = folder.path().join("people.csv");
        std::fs::write(&path, &bytes).unwrap();
        assert_eq!(Traveller::read_all(&files::read(&path).unwrap()).unwrap(), expected, "{bytes:?}");
    }
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    for (row, words) in [
        ("3,1,NaN,0,0,0", "`x` is `NaN`"),
        ("3,-1,0,0,0,0", "`t_s` is `-1`"),
        ("3,1,0,0,0", "`end_y` is empty"),
        ("2,1,0,0,0,0", "used twice"),
        ("3,1,5,0,0,0,0", "decimals with a point"),
    ] {
        let problem = Traveller::read_all(&format!("{PLAIN}\n{row}\n")).unwrap_err();
        assert!(
            problem.to_string().starts_with("5:1: ") && problem.to_string().contains(words),
            "{row}: {problem}"
        );
    }
}

#[test]
fn a_spreadsheets_error_is_not_taken_for_a_comment() {
    let table = |first| format!("id,t_s,x,y,end_x,end_y\n{first},0,1,1,2,2\n");
    assert_eq!(Traveller::read_all(&table("# 1")), Ok(Vec::new()));
    for error in ["#N/A", "#VALUE!", "#DIV/0!", "#NAME?"] {
        let problem = Traveller::read_all(&table(error)).unwrap_err();
        assert_eq!(problem.message(), format!("`id` is `{error}`"));
    }
}
