//! The fuzz targets for what holds cells: Arrow's arrays, and the command line's files.

#![allow(unsafe_code)]

use std::ptr::null_mut;

use crate::arrow::Data;
use crate::c_api::*;
use crate::decode::Source;
use crate::records::{Record, Records};

/// An array whose buffers are as long as the interface demands, and hold anything. The first three bytes choose its type,
/// its offset and length, and its nulls. The next give its offsets, views or indices, and the rest its text.
fn any_array(data: &[u8], may_nest: bool) -> Option<(Data, usize)> {
    let (&[kind, extent, validity], rest) = data.split_first_chunk()?;
    let (offset, rows) = (usize::from(extent >> 4 & 3), usize::from(extent & 3) + 1);
    let (entries, text) = rest.split_at_checked(offset + rows + 1)?;
    let validity = [validity];
    let validity = if validity == [b'-'] { &[][..] } else { &validity };
    let make = |format, buffers: &[&[u8]], inner| Some((Data::new(format, offset, rows, buffers, inner), rows));
    // Only the last offset says how long the text is, so that one must be true.
    let mut offsets: Vec<i64> = entries.iter().map(|&entry| i64::from(entry) - i64::from(b'0')).collect();
    offsets[offset + rows] = offsets[offset + rows].min(text.len() as i64);
    let narrow: Vec<u8> = offsets.iter().flat_map(|&at| (at as i32).to_ne_bytes()).collect();
    let wide: Vec<u8> = offsets.iter().flat_map(|at| at.to_ne_bytes()).collect();
    match kind {
        b'u' => make(c"u", &[validity, &narrow, text], Vec::new()),
        b'U' => make(c"U", &[validity, &wide, text], Vec::new()),
        b'v' => {
            let (views, text) = text.split_at_checked(16 * (offset + rows))?;
            make(c"vu", &[validity, views, text, &(text.len() as i64).to_ne_bytes()], Vec::new())
        }
        b'i' if may_nest => make(c"i", &[validity, &narrow], vec![any_array(text, false)?.0]),
        b'L' if may_nest => make(c"L", &[validity, &wide], vec![any_array(text, false)?.0]),
        b's' if may_nest => make(c"+s", &[validity], vec![any_array(text, text.first() != Some(&b's'))?.0]),
        b'n' => make(c"n", &[], Vec::new()),
        _ => make(c"g", &[validity, &wide], Vec::new()),
    }
}

/// An array is refused, or gives an output in valid UTF-8 for each row.
pub fn arrow(data: &[u8]) {
    const INTERNAL_ERROR: i32 = 10;
    static PROGRAM: std::sync::LazyLock<CProgram> = std::sync::LazyLock::new(|| {
        let text =
            "nsps 1 columns 1\nConcat([SubStr(Cell(0), End(Any(Spaces), -1), ConstPos(-1)), Case(Upper, Cell(0))])";
        CProgram::new(&text.parse().unwrap())
    });
    let Some((array, rows)) = any_array(data, true) else { return };
    match array.run(PROGRAM.0) {
        Ok(outputs) => assert_eq!(outputs.len(), rows),
        Err(status) => assert!(status != 0 && status != INTERNAL_ERROR),
    }
    let mut synthesizer = null_mut();
    unsafe {
        nsps_synthesizer_new(null_mut(), &mut synthesizer, null_mut());
        assert_ne!(array.add_to(synthesizer), INTERNAL_ERROR);
        nsps_synthesizer_free(synthesizer);
    }
}

/// The records of a file, or `None` if it is refused.
fn records(bytes: &[u8], delimiter: u8) -> Option<(Source, Vec<Record>)> {
    let path = std::env::temp_dir().join(format!("nsps-fuzz-{}.csv", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    // Naming the fallback spares its notice.
    let source = Source::of(
        String::new(),
        crate::decode::rewindable(&path).unwrap(),
        std::str::from_utf8(bytes).is_err().then_some("windows-1252"),
    );
    std::fs::remove_file(&path).unwrap();
    let source = source.ok()?;
    let (mut records, mut record, mut found) = (Records::new(&source, delimiter).ok()?, Record::default(), Vec::new());
    while records.read(&mut record).ok()? {
        found.push(record.clone());
    }
    Some((source, found))
}

/// The first byte chooses the delimiter. A file is refused, or its records add up to its very bytes, and a cell that is
/// set reads back as it was set, with every other as it was.
pub fn table(data: &[u8]) {
    let Some((first, bytes)) = data.split_first() else { return };
    let delimiter = if b";\t|".contains(first) { *first } else { b',' };
    let Some((source, mut records)) = records(bytes, delimiter) else { return };
    let mut again = Vec::new();
    source.charset.encode(if source.charset.has_mark { "\u{feff}" } else { "" }, &mut again).unwrap();
    records.iter().for_each(|record| source.charset.encode(&record.raw, &mut again).unwrap());
    assert_eq!(again, bytes);

    for record in &mut records {
        let (before, column) = (record.clone(), record.raw.len() % 3);
        let value = before.cell(0).chars().rev().collect::<String>();
        record.set(column, &value, delimiter, false);
        assert_eq!(record.cell(column), value);
        assert!((0..record.width()).all(|other| other == column || record.cell(other) == before.cell(other)));
    }
}
