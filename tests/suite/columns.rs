//! Columns that people ask for, each filled from its first rows.

use nsps::{Device, Model, Reason, Strategy};

use crate::{patient, split, synthesizer};

#[track_caller]
fn fills(examples: usize, rows: &[&str]) {
    let program = synthesizer(&patient(), examples, rows).synthesize(None).unwrap();
    for (cells, output) in rows.iter().map(|row| split(row)) {
        assert_eq!(program.run(&cells).unwrap().unwrap_or_default(), output, "{cells:?} under {program}");
    }
}

macro_rules! columns {
    ($($name:ident: $examples:literal of [$($row:literal),* $(,)?];)*) => {
        $(#[test] fn $name() { fills($examples, &[$($row),*]); })*
    };
}

columns! {
    last_word: 2 of ["Mira Holt → Holt", "Jon Avery Pike → Pike", "Su Lindqvist → Lindqvist", "Bo T. Nash → Nash"];
    user_names: 2 of ["Mira¦Holt → mholt@acme.test", "Jon¦Pike → jpike@acme.test", "Su¦Lindqvist → slindqvist@acme.test"];
    fixed_width: 1 of ["000123456 → 000-12-3456", "987654321 → 987-65-4321", "100200300 → 100-20-0300"];
    nth_field: 1 of ["a1;bay two;c;7 → bay two", "x;y;zed;80 → y", "k 9;long dock road;m;1 → long dock road"];
    up_to_a_delimiter_or_the_end: 2 of ["Tin Works, Leeds → Tin Works", "Old Mill → Old Mill", "Arc, Bath, UK → Arc", "Yew → Yew"];
    the_word_that_contains: 2 of ["ask bo@x.test now → bo@x.test", "li.wu@y.test said so → li.wu@y.test", "mail to z9@k.test → z9@k.test"];
    optional_part: 3 of ["Dune (1965) → 1965", "Emma → ", "Catch 22 → ", "Kim (1901) → 1901", "Area 51 → "];
    optional_tail: 3 of ["ab-12 → AB/12", "cd → CD", "efg-7 → EFG/7", "h → H", "ij-345 → IJ/345"];
    branches: 4 of ["in: 12 → +12", "out: 7 → (7)", "in: 300 → +300", "out: 41 → (41)", "out: 9 → (9)", "in: 5 → +5"];
    blank_cells_get_a_default: 3 of ["7 kg → 7", " → none", "15 g → 15", "240 lb → 240"];
    lookup: 3 of ["N¦1 → North", "S¦2 → South", "W¦3 → West", "S¦4 → South", "N¦5 → North", "W¦6 → West", "N¦7 → North"];
    index_from_a_cell: 2 of ["red green blue¦2 → green", "one two six ten¦4 → ten", "up down¦1 → up"];

    date_layouts_in_one_column: 1 of ["14 March 2021 → 2021-03-14", "Jul 4, 1999 → 1999-07-04", "2008/11/30 → 2008-11-30"];
    day_first_from_another_row: 1 of ["08/08/2020 → August 8, 2020", "03/04/2021 → April 3, 2021", "25/12/2019 → December 25, 2019"];
    date_over_columns: 1 of ["2021¦3¦14 → Sunday 14 March", "1999¦12¦31 → Friday 31 December", "2024¦2¦29 → Thursday 29 February"];
    ordinals_and_quarters: 2 of ["2021-08-22 → 22nd, Q3", "2020-01-03 → 3rd, Q1", "2019-11-11 → 11th, Q4"];
    twelve_hours: 1 of ["seen 18:05 today → 6:05 PM", "at 00:30 → 12:30 AM", "by 12:00 sharp → 12:00 PM"];
    time_ranges: 1 of ["14:47 → 14:30-15:00", "10:05 → 10:00-10:30", "21:30 → 21:30-22:00"];
    a_year_is_not_a_time: 2 of ["1734~5~19 → 1734", "2213~10~7 → 2213", "1908~3~26 → 1908"];

    accounting: 2 of ["($1,204.50) → -1204.50", "$88.00 → 88.00", "($3.10) → -3.10", "$2,000,000.25 → 2000000.25"];
    decimal_commas: 1 of ["1.234,56 → 1,234.56", "78,90 → 78.90", "12.000.500,10 → 12,000,500.10"];
    rounding_to_a_step: 3 of ["1238 → 1250", "712 → 700", "4480 → 4500", "166 → 150"];
    scaling: 2 of ["0.125 → 12.5%", "0.5 → 50%", "1.0725 → 107.25%"];
    padding: 2 of ["7 → 0007", "315 → 0315", "48 → 0048", "12345 → 12345"];
    exponents: 2 of ["1.5e3 → 1500", "2E-2 → 0.02", "7.25e+1 → 72.5"];
    number_ranges: 2 of ["237 → 230..239", "652 → 650..659", "8 → 0..9", "140 → 140..149"];
    product: 2 of ["3¦1.25 → 3.75", "12¦0.40 → 4.80", "7¦2.05 → 14.35"];
    codes_keep_their_zeros: 1 of ["lot 4821 east → 4821", "lot 0042 west → 0042", "lot 0700 north → 0700"];

    initials: 2 of ["Old Mill Lane → OML", "Hong Kong → HK", "Rio Grande Do Sul → RGDS", "Oslo → O"];
    cells_that_are_not_blank: 2 of ["a¦bb¦c → a; bb; c", "d¦¦ee → d; ee", "¦¦f → f", "g¦h¦ → g; h"];
    counting: 3 of ["ab, cd, e → 3", "one two → 1", "p, q, r s, t, u → 5", "x y, z → 2"];
    squeezing: 2 of ["  a  few   words → a few words", "two  more  → two more", " x y  z   w  → x y z w"];
    replacing: 2 of ["a/b/c → a.b.c", "dd/e → dd.e", "f/g/h/i/j → f.g.h.i.j", "k → k"];
    only_digits: 1 of ["(020) 555-0143 → 0205550143", "312.555.0178 → 3125550178", "41 55 50 109 → 415550109"];
    accents: 2 of ["Café noël → Cafe noel", "Ångström, Łódź → Angstrom, Lodz", "re\u{301}sume\u{301} → resume"];
    unusual_spaces: 1 of ["Mira Holt → Mira", "Jon\u{a0}Pike → Jon", "山田\u{3000}花子 → 山田"];
    clusters_stay_whole: 2 of ["Mira → M", "#jon → #", "E\u{301}lodie → E\u{301}", "👩‍🔬lab → 👩‍🔬"];

    two_initials_and_a_surname: 1 of ["Petra Ida Lund → PI Lund", "Omar Jay Whitlock → OJ Whitlock", "Li Mei Chan → LM Chan"];
    a_copy_is_no_range: 1 of ["Open 10am-4pm → 10am-4pm", "Open 7am-3pm → 7am-3pm", "Open 8am-9pm → 8am-9pm"];
    two_cells_are_no_range: 1 of ["6¦7 → 6 by 7", "14¦30 → 14 by 30", "9¦120 → 9 by 120"];
    nothing_is_cut_that_the_example_keeps: 1 of ["old mill → OLD MILL", "tin works (east) → TIN WORKS (EAST)", "quay → QUAY"];
    a_constant_is_no_replacement: 2 of ["Peru¦PE¦.pe → Peru (PE)", "Fiji¦FJ¦.fj → Fiji (FJ)", "Britain¦GB¦.uk → Britain (GB)"];
    columns_are_not_chosen_by_a_test: 1 of ["Leeds¦UK¦1LS → Leeds, UK [1LS]", "Lyon¦FR¦LYS → Lyon, FR [LYS]", "Bath¦UK¦BTH → Bath, UK [BTH]"];
    letters_from_both_ends: 1 of ["garden → gn", "window → ww", "basket → bt", "oak → ok"];
    money_keeps_its_places: 1 of ["4.95 → £4.95", "12.5 → £12.50", "30 → £30.00", "0.75 → £0.75"];

    replacing_after_a_constant: 2 of ["tin/lead/zinc → path:tin.lead.zinc", "oak/ash → path:oak.ash", "a/bb/c/dd/e → path:a.bb.c.dd.e", "fir → path:fir"];
    padding_a_part: 3 of ["7:oak → oak***", "31:maple → maple*", "4:fi → fi****", "918:larc → larc**", "2:e → e*****"];
    a_number_after_a_label: 3 of ["4 x 12 net=3.456 9 → 3.5", "net=18.04 7 7 → 18.0", "61 2 5 net=0.77 → 0.8", "8 net=240.19 3 3 3 → 240.2"];
    two_steps_of_arithmetic: 3 of ["14¦37 → 521", "62¦9 → 561", "23¦108 → 2487", "5¦71 → 358"];
    a_learned_body: 2 of ["oak=3; elm=14; fir=5 → 3 oak, 14 elm, 5 fir", "yew=20; ash=1 → 20 yew, 1 ash", "box=7; bay=8; fig=90; lime=2 → 7 box, 8 bay, 90 fig, 2 lime"];
    the_larger_of_two_cells: 5 of ["61¦18 → 61", "25¦340 → 340", "907¦412 → 907", "133¦759 → 759", "84¦96 → 96", "512¦77 → 512", "29¦31 → 31", "470¦468 → 470"];
}

#[test]
fn more_right_examples_never_spoil_a_table() {
    let depots = ["Ayr", "Bude", "Cork", "Deal", "Ely", "Fife", "Goole", "Hove", "Ince", "Jarrow"];
    let row = |index: usize| {
        let (key, number) = (index * 7 % 10, 100 + index * 373 % 900);
        format!("{}{}/{number} → {number} to {}", ["k", "m", "p", "r", "t"][key / 2], ["u", "x"][key % 2], depots[key])
    };
    let rows: Vec<String> = (0..60).map(row).collect();
    for examples in [10, 11, 20, 40] {
        fills(examples, &rows.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

#[test]
fn returned_programs_reproduce_their_examples_and_come_out_the_same_twice() {
    for (index, task) in nsps::internal::generated_tasks(120).iter().enumerate() {
        let mut synthesizer =
            nsps::Synthesizer::with_options(&patient().strategy([Strategy::Guided, Strategy::Symbolic][index % 2]))
                .unwrap();
        let (examples, others) = task.rows.split_at(1 + index % 3);
        examples.iter().for_each(|row| synthesizer.add_example(&row.cells(), &row.output).unwrap());
        others.iter().for_each(|row| synthesizer.add_input(&row.cells()).unwrap());
        let ranking = synthesizer.rank(4, None).unwrap();
        assert_eq!(synthesizer.synthesize(None).unwrap(), ranking.programs()[0].0);
        for ((program, _), row) in
            ranking.programs().iter().flat_map(|ranked| examples.iter().map(move |row| (ranked, row)))
        {
            assert_eq!(program.run(&row.cells()).unwrap().as_ref(), Some(&row.output), "{program}");
        }
    }
}

#[test]
fn alternatives_differ_and_the_row_where_they_do_is_doubted() {
    let rows = ["Mira Holt → Holt", "Jon Pike", "Su Lindqvist", "Ana Maria Reyes", "Bo Nash"];
    let synthesizer = synthesizer(&patient(), 1, &rows);
    let ranking = synthesizer.rank(5, None).unwrap();
    let outputs: Vec<_> = ranking
        .programs()
        .iter()
        .map(|(program, _)| rows[1..].iter().map(|row| program.run(&[row]).unwrap()).collect::<Vec<_>>())
        .collect();
    assert!(outputs.len() > 1 && (1..outputs.len()).all(|at| !outputs[..at].contains(&outputs[at])), "{outputs:?}");
    assert!(
        ranking.programs().is_sorted_by(|a, b| a.1 >= b.1)
            && ranking.programs().iter().map(|ranked| ranked.1).sum::<f64>() < 1.0001
    );
    let doubts = synthesizer.doubts(&ranking, 9, None).unwrap();
    assert_eq!((doubts[0].row, doubts[0].reason), (2, Reason::Disagreement));
    assert!(doubts[0].score >= 0.2 && doubts[1..].iter().all(|doubt| doubt.score < 0.2), "{doubts:?}");
}

#[test]
fn a_row_without_output_is_doubted() {
    let synthesizer =
        synthesizer(&patient(), 2, &["due 2021-03-14 → March", "2020-07-01 paid → July", "due 2019-12-25", "unknown"]);
    let doubts = synthesizer.doubts(&synthesizer.rank(1, None).unwrap(), 1, None).unwrap();
    assert_eq!((doubts[0].row, doubts[0].reason), (1, Reason::NoOutput));
}

#[test]
fn the_last_of_many_rows_settles_the_order_of_dates() {
    let mut synthesizer = synthesizer(&patient(), 1, &["06/06/2020 → Jun"]);
    (0..5000).for_each(|row| {
        synthesizer.add_input(&[&format!("{:02}/{:02}/{}", 1 + row % 12, 1 + row % 7, 1900 + row % 120)]).unwrap()
    });
    synthesizer.add_input(&["13/01/2020"]).unwrap();
    assert_eq!(synthesizer.synthesize(None).unwrap().run(&["02/03/2020"]).unwrap().as_deref(), Some("Mar"));
}

#[test]
fn the_neural_strategy_solves_the_papers_three_benchmarks() {
    let model = Model::load(crate::path("models/paper.safetensors"), Device::Cpu).unwrap();
    let options = patient().model(&model).strategy(Strategy::Neural).samples(2000);
    let tables: [[&str; 5]; 3] = [
        [
            "[CPT-00350 → [CPT-00350]",
            "[CPT-00340] → [CPT-00340]",
            "[CPT-114563] → [CPT-114563]",
            "[CPT-1AB02 → [CPT-1AB02]",
            "[CPT-00360 → [CPT-00360]",
        ],
        ["732606129 → 0x73", "430257526 → 0x43", "444004480 → 0x44", "371255254 → 0x37", "635272676 → 0x63"],
        [
            "John Doyle → John D.",
            "Matt Walters → Matt W.",
            "Jody Foster → Jody F.",
            "Angela Lindsay → Angela L.",
            "Maria Schulte → Maria S.",
        ],
    ];
    for rows in tables {
        let synthesizer = synthesizer(&options, 4, &rows);
        let program = synthesizer.synthesize(None).unwrap_or_else(|error| panic!("{rows:?}: {error}"));
        assert_eq!(synthesizer.synthesize(None).unwrap(), program);
        assert_eq!(program.run(&split(rows[4]).0).unwrap().as_deref(), Some(split(rows[4]).1));
    }
}
