//! Columns that people calculate. Each is played as a person would: type the first output, and correct the first wrong one.

use chrono::{Datelike, Days, NaiveDate};
use fastrand::Rng;
use nsps::{Filler, Program, Table};

use crate::filler::{shown, table, typed};
use crate::patient;

const ROWS: usize = 30;

/// A table that grows by columns.
#[derive(Default)]
struct Sheet {
    names: Vec<&'static str>,
    columns: Vec<Vec<String>>,
    others: Vec<Table>,
    header: &'static str,
}

fn column<T: ToString>(cell: impl FnMut(usize) -> T) -> Vec<String> {
    (0..ROWS).map(cell).map(|cell| cell.to_string()).collect()
}

/// With two places, and halves away from zero.
fn cents(value: f64) -> String {
    format!("{:.2}", value + 1e-9 * value.signum())
}

impl Sheet {
    fn add<T: ToString>(&mut self, name: &'static str, values: Vec<T>) -> Vec<T> {
        self.names.push(name);
        self.columns.push(values.iter().map(T::to_string).collect());
        values
    }

    /// Multiples of a step, up to so many of them. Cents are written with two places.
    fn numbers(&mut self, name: &'static str, steps: std::ops::Range<u32>, step: f64) -> Vec<f64> {
        let mut rng = Rng::with_seed(name.bytes().map(u64::from).sum());
        let mut number = || (f64::from(rng.u32(steps.clone())) * step * 100.0).round() / 100.0;
        let numbers: Vec<f64> = (0..ROWS).map(|_| number()).collect();
        self.add(name, column(|row| if step == 0.01 { cents(numbers[row]) } else { numbers[row].to_string() }));
        numbers
    }

    fn labels(&mut self, name: &'static str, labels: &[&'static str]) -> Vec<&'static str> {
        let mut rng = Rng::with_seed(name.bytes().map(u64::from).sum());
        self.add(name, (0..ROWS).map(|_| labels[rng.usize(..labels.len())]).collect())
    }

    fn dates(&mut self, name: &'static str, from: &str, days: u64) -> Vec<NaiveDate> {
        let mut rng = Rng::with_seed(days);
        self.add(name, (0..ROWS).map(|_| day(from) + Days::new(rng.u64(..days))).collect())
    }

    /// Requires every row to be right after at most so many examples, also from the saved program.
    #[track_caller]
    fn learns(&self, most: usize, wanted: Vec<String>) -> String {
        let cells: Vec<&str> = (0..ROWS).flat_map(|row| self.columns.iter().map(move |column| &*column[row])).collect();
        let own = Table::new(&self.names, &cells).unwrap();
        let others: Vec<(&str, &Table)> = ["First", "Second"].into_iter().zip(&self.others).collect();
        let mut filler = Filler::new(&patient(), &own).unwrap();
        filler.set_name(self.header).unwrap();
        others.iter().for_each(|(name, other)| filler.add_table(name, other).unwrap());
        let is_wrong =
            |outputs: &[Option<String>], row: usize| outputs[row].as_deref().unwrap_or_default() != wanted[row];
        for _ in 0..most {
            let outputs = filler.outputs().unwrap();
            let Some(row) = (0..ROWS).find(|&row| is_wrong(&outputs, row)) else { break };
            filler.set_output(row, &wanted[row]).unwrap();
            filler.learn(None).unwrap();
        }
        let saved: Program = filler.program().to_string().parse().unwrap();
        let (outputs, words) = (saved.run_table(&own, &others, None).unwrap(), filler.program().describe());
        assert_eq!((0..ROWS).find(|&row| is_wrong(&outputs, row)), None, "{words}\n{}\n{wanted:?}", shown(&filler));
        assert!(filler.exceptions().is_empty(), "{words}");
        words
    }
}

fn day(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

#[test]
fn one_example_teaches_a_formula_of_several_terms() {
    let mut sheet = Sheet::default();
    let (crates, each) = (sheet.numbers("Crates", 3..40, 1.0), sheet.numbers("Each", 500..9000, 0.01));
    let freight = sheet.numbers("Freight", 300..4000, 0.01);
    let words = sheet.learns(1, column(|row| cents(crates[row] * each[row] + freight[row])));
    assert_eq!(words, "Gives Freight + Each × Crates, to 2 decimal places.");
    sheet.learns(2, column(|row| format!("{:.1}%", 100.0 * freight[row] / each[row])));
    let words = sheet.learns(2, column(|row| cents(freight[row] / 12.0)));
    assert_eq!(words, "Gives Freight divided by 12, to 2 decimal places.");
}

#[test]
fn a_result_may_be_money_or_part_of_a_text() {
    let mut sheet = Sheet::default();
    let who = sheet.labels("Who", &["Odile", "Bram", "Tove"]);
    let (count, price) = (sheet.numbers("Count", 2..9, 1.0), sheet.numbers("Price", 1000..9000, 0.01));
    let off = sheet.labels("Off", &["5%", "10%", "25%"]);
    let net =
        |row: usize| count[row] * price[row] * (1.0 - off[row].trim_end_matches('%').parse::<f64>().unwrap() / 100.0);
    sheet.learns(2, column(|row| format!("£{}", cents(net(row)))));
    sheet.learns(2, column(|row| format!("{} owes {}", who[row], cents(count[row] * price[row]))));

    let rents = "Rent;41900;128440;57315;720";
    let filler = typed(rents, &[(0, "£43,576"), (1, "£133,578"), (2, "£59,608")]);
    assert_eq!(filler.output(3).unwrap().as_deref(), Some("£749"));
}

#[test]
fn cells_side_by_side_are_summed_up() {
    let mut sheet = Sheet::default();
    let marks = ["Oral", "Essay", "Lab", "Quiz", "Final"].map(|name| sheet.numbers(name, 200..999, 0.1));
    let of_row = |row: usize| Vec::from_iter(marks.iter().map(|column| column[row]));
    let median = |mut all: Vec<f64>| *all.select_nth_unstable_by(2, f64::total_cmp).1;
    let deviation = |all: Vec<f64>| {
        let mean = all.iter().sum::<f64>() / 5.0;
        (all.iter().map(|mark| (mark - mean).powi(2)).sum::<f64>() / 4.0).sqrt()
    };
    sheet.learns(4, column(|row| median(of_row(row))));
    sheet.learns(2, column(|row| cents(deviation(of_row(row)))));
    sheet.learns(3, column(|row| cents(marks[0][row] + marks[1][row] - marks[3][row] + marks[4][row])));
    sheet.learns(8, column(|row| of_row(row).iter().filter(|&&mark| mark >= 50.0).count()));
}

#[test]
fn pieces_meet_at_their_limits() {
    let mut sheet = Sheet::default();
    let grade = sheet.labels("Grade", &["Junior", "Senior", "Lead"]);
    let (hours, wage) = (sheet.numbers("Hours", 50..100, 0.5), sheet.numbers("Wage", 1400..3900, 0.01));
    sheet.learns(4, column(|row| cents((wage[row] * 0.4).min(12.0))));
    sheet.learns(5, column(|row| cents(wage[row] * (hours[row] + 0.5 * (hours[row] - 35.0).max(0.0)))));
    let rise = |grade: &str| {
        if grade == "Junior" {
            1.06
        } else if grade == "Senior" {
            1.04
        } else {
            1.025
        }
    };
    sheet.learns(5, column(|row| cents(wage[row] * rise(grade[row]))));

    let mut sheet = Sheet::default();
    let income = sheet.numbers("Income", 400..7000, 10.0);
    let tax = |income: f64| 0.1 * income + 0.1 * (income - 20_000.0).max(0.0) + 0.2 * (income - 50_000.0).max(0.0);
    sheet.learns(7, column(|row| cents(tax(income[row]))));
    sheet.others.push(table("From,Rate;0,10%;20000,20%;50000,40%"));
    let words = sheet.learns(3, column(|row| cents(tax(income[row]))));
    assert!(words.contains("tiers"), "{words}");
}

#[test]
fn a_division_by_zero_has_a_fallback() {
    let mut sheet = Sheet::default();
    let (spent, orders) = (sheet.numbers("Spent", 1000..90_000, 0.01), sheet.numbers("Orders", 0..5, 1.0));
    for fallback in ["0.00", "n/a", ""] {
        sheet.learns(
            4,
            column(|row| if orders[row] == 0.0 { fallback.into() } else { cents(spent[row] / orders[row]) }),
        );
    }
}

#[test]
fn tests_compare_what_is_calculated_and_join_by_and_and_or() {
    let mut sheet = Sheet::default();
    let way = sheet.labels("Way", &["Road", "Rail", "Air"]);
    let (plan, cost) = (sheet.numbers("Plan", 40..90, 10.0), sheet.numbers("Cost", 300..990, 1.0));
    let label = |holds: bool| if holds { "Check" } else { "Fine" };
    sheet.learns(6, column(|row| label(cost[row] > plan[row])));
    sheet.learns(10, column(|row| label(cost[row] > 700.0 || way[row] == "Air")));
    sheet.learns(10, column(|row| label(cost[row] > 500.0 && way[row] == "Road")));
    // Labels that state their limits need no example at each.
    sheet.learns(
        4,
        column(|row| {
            ["Under 450", "450-799", "800+"][usize::from(cost[row] >= 450.0) + usize::from(cost[row] >= 800.0)]
        }),
    );
}

#[test]
fn a_report_date_comes_from_the_examples_a_lone_cell_or_the_header() {
    let mut sheet = Sheet::default();
    let (joined, report) = (sheet.dates("Joined", "2009-01-01", 5000), day("2026-08-19"));
    sheet.learns(2, column(|row| (report - joined[row]).num_days()));
    let years = column(|row| report.years_since(joined[row]).unwrap());
    sheet.header = "Years on 19 Aug 2026";
    assert!(sheet.learns(2, years.clone()).contains("2026-08-19"));
    sheet.header = "";
    sheet.others.push(table("Setting,Value;Printed,2026-08-19"));
    sheet.learns(3, years);
    let months = |row: usize| {
        12 * (2026 - joined[row].year()) + 8 - joined[row].month() as i32 - i32::from(joined[row].day() > 19)
    };
    let counted = |count: i32, word: &str| format!("{count} {word}{}", if count == 1 { "" } else { "s" });
    sheet.learns(
        3,
        column(|row| format!("{} {}", counted(months(row) / 12, "year"), counted(months(row) % 12, "month"))),
    );

    let ended = |row: usize| (row.is_multiple_of(3)).then(|| joined[row] + Days::new(200 + 17 * row as u64));
    sheet.add("Ended", column(|row| ended(row).map_or(String::new(), |day| day.to_string())));
    sheet.learns(4, column(|row| (ended(row).unwrap_or(report) - joined[row]).num_days()));
}

#[test]
fn working_days_are_counted_and_added() {
    let mut sheet = Sheet::default();
    let (opened, closed) = (sheet.dates("Opened", "2031-03-20", 30), sheet.dates("Closed", "2031-04-22", 25));
    for holidays in [&[][..], &[day("2031-04-11"), day("2031-04-14"), day("2031-05-01")]] {
        let works = |day: &NaiveDate| day.weekday().number_from_monday() < 6 && !holidays.contains(day);
        sheet.learns(
            3,
            column(|row| opened[row].iter_days().take_while(|day| *day <= closed[row]).filter(works).count()),
        );
        sheet.learns(4, column(|row| opened[row].iter_days().skip(1).filter(works).nth(6).unwrap()));
        sheet.others.push(table("Closed on;2031-04-11;2031-04-14;2031-05-01"));
    }
    sheet.others.clear();
    sheet.learns(4, column(|row| (closed[row].ordinal() + 12 - closed[row].weekday().num_days_from_sunday()) / 7));
}

#[test]
fn shifts_and_bands_pass_midnight() {
    let mut sheet = Sheet::default();
    let clock = |minutes: usize| format!("{:02}:{:02}", minutes / 60 % 24, minutes % 60);
    let (start, length) = (|row: usize| (row * 435 + 1260) % 1440, |row: usize| 300 + row * 105 % 330);
    sheet.add("In", column(|row| clock(start(row))));
    sheet.add("Out", column(|row| clock(start(row) + length(row))));
    let pause = sheet.numbers("Pause", 1..4, 15.0);
    sheet.learns(3, column(|row| cents((length(row) as f64 - pause[row]) / 60.0)));
    sheet.learns(8, column(|row| if (360..1200).contains(&start(row)) { "Light" } else { "Dark" }));
}

#[test]
fn other_rows_are_terms_too() {
    let mut sheet = Sheet::default();
    let (pond, catch) = (sheet.labels("Pond", &["Mere", "Tarn"]), sheet.numbers("Catch", 100..999, 1.0));
    let total: f64 = catch.iter().sum();
    sheet.learns(2, column(|row| format!("{:.1}%", 100.0 * catch[row] / total)));
    let above = |row: usize| (0..row).rfind(|&other| pond[other] == pond[row]);
    sheet.learns(
        4,
        column(|row| {
            above(row).map_or(String::new(), |above| format!("{:.1}%", 100.0 * (catch[row] / catch[above] - 1.0)))
        }),
    );
    let centred = |row: usize| Some(catch.get(row.checked_sub(1)?..=row + 1)?.iter().sum::<f64>() / 3.0);
    sheet.learns(3, column(|row| centred(row).map_or(String::new(), cents)));
    let mut stock = [0.0; ROWS];
    (0..ROWS).for_each(|row| stock[row] = above(row).map_or(0.0, |above| stock[above] * 1.1) + catch[row]);
    sheet.learns(7, column(|row| cents(stock[row])));

    let fed = sheet.labels("Fed", &["yes", "yes", "no"]);
    sheet.learns(6, column(|row| (0..=row).rev().take_while(|&other| fed[other] == "yes").count()));
    let side = sheet.labels("Side", &["left", "right"]);
    let is_alike = |a: usize, b: usize| (pond[a], fed[a], side[a]) == (pond[b], fed[b], side[b]);
    sheet.learns(
        3,
        column(|row| (0..ROWS).filter(|&other| is_alike(row, other)).map(|other| catch[other]).sum::<f64>()),
    );
}

#[test]
fn context_reads_cells_by_their_kind() {
    let mut sheet = Sheet::default();
    let amounts = Sheet::default().numbers("Sum", 500..400_000, 0.01);
    let with_comma = |value: f64| cents(value).replace('.', ",");
    sheet.add("Sum", column(|row| with_comma(amounts[row])));
    sheet.learns(3, column(|row| 1 + amounts.iter().filter(|&&other| other > amounts[row]).count()));
    sheet.learns(3, column(|row| with_comma(amounts[..=row].iter().sum())));
    sheet.learns(7, column(|row| if amounts[row] < 1500.0 { "klein" } else { "groß" }));
}

#[test]
fn a_cell_that_is_no_amount_is_doubted_wherever_it_reaches() {
    let ledger = "Item,Paid;oak,412;ash,377;elm,(150);fir,268;yew,see slip 7;box,59";
    let filler = typed(ledger, &[(0, "412"), (1, "789"), (3, "907")]);
    assert_eq!(shown(&filler), "412¦789¦639¦907¦907¦966");
    let doubted: Vec<usize> = filler.doubts(2, None).unwrap().iter().map(|doubt| doubt.row).collect();
    assert!(doubted.contains(&4) && doubted.contains(&5) && filler.question().is_some(), "{doubted:?}");

    let filler = typed("Tree,Paid;oak,412;ash,377;oak,151;Ash ,268;ASH,59;elm,7", &[(0, "563"), (1, "704")]);
    assert_eq!(shown(&filler), "563¦704¦563¦704¦704¦7");

    let mut filler = typed("Tree,Count;oak,3;ash,7;gum,4;oak,9;ash,2", &[]);
    filler.add_table("Prices", &table("Tree,Price;ash,12.35;oak,41.15;yew,8.05")).unwrap();
    [(0, "123.45"), (1, "86.45")].iter().for_each(|(row, output)| filler.set_output(*row, output).unwrap());
    filler.learn(None).unwrap();
    assert_eq!(shown(&filler), "123.45¦86.45¦¦370.35¦24.70");
}

#[test]
fn size_does_not_change_what_is_learned() {
    for (rows, keys, fillers, tables) in
        [(40, 9, 0, 0), (90_000, 30_000, 0, 0), (60, 9, 120, 0), (60, 9, 0, 30), (9000, 900, 40, 8)]
    {
        let mut rng = Rng::with_seed(7);
        let entries: Vec<(usize, u32)> = (0..rows).map(|_| (rng.usize(..keys), rng.u32(100..9000))).collect();
        let padding = |rng: &mut Rng| String::from_iter((0..fillers).map(|_| format!("{},", rng.u32(..99))));
        let names = String::from_iter((0..fillers).map(|at| format!("c{at},")));
        let own = String::from_iter(entries.iter().map(|(key, sum)| format!(";{}K{key},{sum}", padding(&mut rng))));
        let port = |key: usize| format!("Port {}", 7919 * (key + 3) % 1000);
        let total = |key: usize| {
            entries.iter().filter(|entry| entry.0 == key).map(|entry| u64::from(entry.1)).sum::<u64>().to_string()
        };
        for wanted in [&port as &dyn Fn(usize) -> String, &total] {
            let mut filler = typed(&format!("{names}Key,Sum{own}"), &[]);
            for at in 0..tables {
                let rows = String::from_iter((0..keys).map(|key| format!(";K{key},{}", rng.u32(..9000))));
                filler.add_table(&format!("Idle {at}"), &table(&format!("Key,Noise{rows}"))).unwrap();
            }
            let ports = String::from_iter((0..keys).map(|key| format!(";K{key},{}", port(key))));
            filler.add_table("Ports", &table(&format!("Key,Port{ports}"))).unwrap();
            (0..3).for_each(|row| filler.set_output(row, &wanted(entries[row].0)).unwrap());
            filler.learn(None).unwrap();
            let (given, words) = (filler.output(rows - 1).unwrap(), filler.program().describe());
            assert_eq!(
                given,
                Some(wanted(entries[rows - 1].0)),
                "{rows} rows, {fillers} columns, {tables} tables: {words}"
            );
        }
    }
}

#[test]
fn a_bound_that_left_something_out_is_named() {
    let names = Vec::from_iter((0..600).map(|at| format!("c{at}"))).join(",");
    let row = |row: usize| Vec::from_iter((0..600).map(|at| (row * 31 + at * at).to_string())).join(",");
    let wide = typed(&format!("{names};{};{};{}", row(1), row(2), row(3)), &[(0, "7.25")]);
    assert!(
        wide.standing() == nsps::Standing::PastABound && wide.advice().contains("512 columns"),
        "{}",
        wide.advice()
    );
    assert_eq!(typed("Sum;4;9;11", &[(0, "8")]).standing(), nsps::Standing::NeedsAnAnswer);
}
