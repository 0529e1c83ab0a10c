//! How a sheet's time and memory grow with its cells, and what reading a table costs beside filling it.

use nsps::{Area, Cell, Options, Sheet, Value};

use crate::measured;

const CROPS: [&str; 5] = ["Leek", "Kale", "Chard", "Pea", "Bean"];
const TYPED_ROWS: u32 = 3;

/// A title, a header, the rows with the first few outputs, and a total.
fn cells(rows: u32) -> Vec<Cell<'static>> {
    let number = |row, column, value: u32| Cell::new(row, column, Value::Number(value.into()));
    let mut cells = vec![Cell::text(0, 0, "Seedlings")];
    cells.extend((0..).zip(["Crop", "Trays", "Per tray", "Plants"]).map(|(column, name)| Cell::text(2, column, name)));
    for row in 3..rows + 3 {
        let (trays, each) = (2 + row * 7 % 23, 11 + row * 13 % 37);
        cells.extend([
            Cell::text(row, 0, CROPS[row as usize % CROPS.len()]),
            number(row, 1, trays),
            number(row, 2, each),
        ]);
        cells.extend((row < 3 + TYPED_ROWS).then(|| number(row, 3, trays * each)));
    }
    cells.extend([Cell::text(rows + 3, 0, "Total"), number(rows + 3, 1, 0).with_formula("=SUM(B4:B9)")]);
    cells
}

pub fn report() {
    let headings = ["read", "fill", "read/fill", "peak MB", "filled"].map(|heading| format!("{heading:>10}")).concat();
    println!("\n{:<36}{:>9}{headings}", "a sheet", "rows");
    for rows in [10_000, 100_000, 1_000_000] {
        let (cells, mut sheet) = (cells(rows), Sheet::new(&Options::new(), false));
        let ((read, filled, fill), _, peak) = measured(|| {
            let start = std::time::Instant::now();
            sheet.set_cells("Beds", Area::ALL, cells.iter().cloned()).expect("cells within the limits");
            sheet.add_column("Beds", 3, 3).expect("a table");
            let (read, start) = (start.elapsed(), std::time::Instant::now());
            sheet.learn(None).expect("a learning");
            (read, sheet.changes(Area::ALL).expect("the changes").len(), start.elapsed())
        });
        let ratio = read.div_duration_f64(fill);
        println!(
            "{:<36}{rows:>9}{read:>10.0?}{fill:>10.0?}{ratio:>10.2}{peak:>10}{filled:>10}",
            "a product, above a total"
        );
    }
}
