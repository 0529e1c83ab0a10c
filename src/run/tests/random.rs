//! Random programs of the whole language, and cells that are near the edges of each shortcut.

use fastrand::Rng;
use once_cell::sync::Lazy;
use rust_decimal::Decimal;
use strum::VariantArray;

use crate::lang::exact_rows::ExactRows;
use crate::lang::*;

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// `9` is a digit, `1` a low one, and `m` a month.
fn filled(rng: &mut Rng, patterns: &str) -> String {
    let pattern = pick(rng, &patterns.split('|').collect::<Vec<_>>());
    let fill = |slot| match slot {
        '9' => rng.digit(10).to_string(),
        '1' => pick(rng, &["0", "0", "1", "1", "2", "3"]).to_owned(),
        'm' => pick(rng, &["May", "feb", "Sept", "AUGUST", "Mai", "am"]).to_owned(),
        other => other.to_string(),
    };
    pattern.chars().map(fill).collect()
}

pub fn with_other_digits(rng: &mut Rng, cell: &str) -> String {
    cell.chars().map(|c| if c.is_ascii_digit() && rng.u8(..4) == 0 { rng.digit(10) } else { c }).collect()
}

pub fn words(rng: &mut Rng) -> String {
    const PARTS: &str = "a|ab|Ab|AB|Dr.|9|99| | | |-|'|,|, |.|\t|aa|a|A";
    const ODD_PARTS: &str = "é|É|e\u{301}|Жук|山|٣|\u{a0}|’|€|👩‍🔬|\r\n|，";
    let (count, is_odd) = (pick(rng, &[0, 2, 5, 9, 14, 42]), rng.bool());
    let part = |_| {
        let parts = if is_odd && rng.u8(..5) == 0 { ODD_PARTS } else { PARTS };
        filled(rng, parts)
    };
    (0..count).map(part).collect()
}

pub fn amount(rng: &mut Rng) -> String {
    filled(rng, "||||-|-|$|a ")
        + &filled(rng, "9|0|99|999|9,999|999999999|99999999999999999|9999999999999999999|")
        + &filled(rng, "||.9|.5|.995|.50|.9999|,9|,999|.|.9.9|.000000000009|e9")
}

pub fn stamp(rng: &mut Rng) -> String {
    let date = filled(
        rng,
        "2099/09/19|2099/9/9|09/19/2099|19/9/99|9/9/99|9/19/9|19/m/2099|9/m/99|m 19, 2099|m 9 2099|m/m/99|02/29/2099",
    );
    date.replace('/', pick(rng, &["/", "/", "-", "-", ".", " ", ", "]))
        + &filled(rng, "||||| 19:19| 9:99:99|T19:19:19| 9:9| 19| 9:19 PM|.|:19")
}

pub fn cell(rng: &mut Rng) -> String {
    let structured =
        |rng: &mut Rng| filled(rng, "https://www.ab.example:99/m/a9.txt?id=9&q=m#x|size: 9; id=99|{\"id\": 9}");
    pick(rng, &[words, words, words, amount, amount, stamp, structured])(rng)
}

fn token(rng: &mut Rng) -> Token {
    let literal = Literal::new(pick(rng, &[" ", ",", ", ", "-", "a", "aa", "ab ", "  ", "é", "\u{a0}"])).unwrap();
    match rng.u8(..10) {
        0 | 1 => Token::Literal(literal),
        2 => Token::Field(literal),
        3 => pick(rng, &[Token::Keyword, Token::WordWith, Token::AnyOf])(literal),
        4 if rng.bool() => Token::DigitsOf(rng.u8(1..4)),
        5 if rng.bool() => match rng.u8(..3) {
            0 => Token::Followed(pick(rng, Class::VARIANTS), literal),
            1 => Token::OneOf(WordList::new([literal.as_str(), "AB"]).unwrap()),
            _ => Token::Shape(Literal::new(pick(rng, &["a+", "99", "Aa+ 9+", "9+-"])).unwrap()),
        },
        _ => Token::Any(pick(rng, Class::VARIANTS)),
    }
}

fn ordinal(rng: &mut Rng) -> i32 {
    pick(rng, &[1, 1, 1, 1, -1, -1, 2, -2, 3, 0])
}

fn position(rng: &mut Rng) -> Position {
    match rng.u8(..12) {
        0 => Position::ConstPos(rng.i32(-4..4)),
        1..4 => Position::Start(token(rng), ordinal(rng)),
        4 | 5 => Position::End(token(rng), ordinal(rng)),
        6 => Position::Between(token(rng), token(rng), ordinal(rng)),
        7 => pick(rng, &[Position::NextStart, Position::NextEnd])(token(rng)),
        8 => Position::Length(rng.u32(..4)),
        9 => Position::Shift(Box::new(position(rng)), rng.i32(-2..3)),
        _ => pick(rng, &[Position::OrEdge, Position::Trimmed])(Box::new(position(rng))),
    }
}

pub fn cut(rng: &mut Rng, source: Expr) -> Expr {
    match rng.u8(..4) {
        0 => source.pick(token(rng), ordinal(rng)),
        1 => source.replaced(token(rng), "|"),
        _ => source.between(position(rng), position(rng)),
    }
}

fn rounding(rng: &mut Rng) -> Rounding {
    use Rounding::*;
    pick(rng, &[Nearest, Down, Up, TowardZero, AwayFromZero])
}

pub fn format(rng: &mut Rng) -> NumberFormat {
    let decimals = Decimals::Places(rng.u8(..4), pick(rng, &[0, 1, 2, 2, 3, 28]));
    NumberFormat {
        decimals: pick(rng, &[decimals, decimals, Decimals::AsRead, Decimals::Significant(2)]),
        grouping: pick(rng, &[Grouping::Ungrouped, Grouping::Thousands(',')]),
        digits: pick(rng, &[0, 0, 3, 9]),
        currency: pick(rng, &["", "€"]).into(),
        decimal_comma: rng.bool(),
        ..NumberFormat::default()
    }
}

pub fn number(rng: &mut Rng, depth: u8) -> Number {
    use Notation::*;
    let notation = pick(rng, &[Point, Point, Point, Comma, AccountingPoint, Unsigned]);
    let constant = Decimal::new(pick(rng, &[1, 2, 3, 5, 25, 0, -2]), rng.u32(..3));
    let below = depth.saturating_sub(1);
    match rng.u8(..if depth == 0 { 4 } else { 20 }) {
        0 if rng.bool() => Number::Constant(constant),
        1 if rng.bool() => Number::Amount(Box::new(text(rng, below)), notation),
        0..4 => Number::ReadNumber(Box::new(text(rng, below)), ordinal(rng), notation),
        4..8 => Number::Round(Box::new(number(rng, below)), rounding(rng), constant),
        8 => number(rng, below).with(pick(rng, &[Operator::Minus, Operator::Over]), number(rng, below)),
        9 if rng.bool() => Number::Remainder(Box::new(number(rng, below)), Box::new(number(rng, below))),
        9 => Number::Scale(Box::new(Number::Abs(Box::new(number(rng, below)))), rng.i8(-3..3)),
        10 => Number::Count(Box::new(list(rng, below))),
        11 => Number::Total(pick(rng, Aggregate::VARIANTS), Box::new(list(rng, below)), notation),
        12 => Number::ReadAs(Box::new(text(rng, below)), ordinal(rng), pick(rng, System::VARIANTS)),
        13 => Number::Convert(
            Box::new(Number::Quantity(Box::new(text(rng, below)), 1, notation, Unit::Minute)),
            Unit::Minute,
            Unit::Hour,
        ),
        14 => Number::Since(Epoch::Serial1900, Box::new(moment(rng, below))),
        15 => Number::OfAmounts(pick(rng, Aggregate::VARIANTS), Box::new(list(rng, below)), notation),
        16 if rng.bool() => number(rng, below).otherwise(number(rng, below)),
        16 => Number::Function(pick(rng, Function::VARIANTS), Box::new(number(rng, below))),
        17 => {
            let operator = pick(rng, &[Operator::Least, Operator::Greatest, Operator::Power]);
            number(rng, below).with(operator, number(rng, below))
        }
        18 => Number::WorkingDays(moment(rng, below).into(), moment(rng, below).into(), text(rng, below).into()),
        _ => Number::Elapsed(Box::new(moment(rng, below)), Box::new(moment(rng, below)), Interval::Days),
    }
}

fn moment(rng: &mut Rng, depth: u8) -> Moment {
    let layout =
        pick(rng, &[Layout::MonthFirst, Layout::MonthFirst, Layout::DayFirst, Layout::YearFirst, Layout::Clock]);
    let below = depth.saturating_sub(1);
    match rng.u8(..if depth == 0 { 1 } else { 9 }) {
        0..3 => Moment::ReadDate(Box::new(text(rng, below)), ordinal(rng), layout),
        3 => Moment::RoundTime(Box::new(moment(rng, below)), rounding(rng), 900),
        4 => pick(rng, &[Moment::StartOf, Moment::EndOf])(Period::Month, Box::new(moment(rng, below))),
        5 => Moment::FromNumber(Epoch::UnixSeconds, Box::new(number(rng, below))),
        6 if rng.bool() => {
            Moment::AddWorkingDays(moment(rng, below).into(), number(rng, below).into(), text(rng, below).into())
        }
        6 => Moment::Add(Box::new(moment(rng, below)), Box::new(number(rng, below)), Interval::Days),
        7 if rng.bool() => Moment::Fiscal(Box::new(moment(rng, below)), rng.u8(..14), Side::Right),
        7 => Moment::InZone(Box::new(moment(rng, below)), 60),
        _ => Moment::Fixed(2020, 2, 29),
    }
}

pub fn date(rng: &mut Rng, depth: u8) -> Expr {
    use DatePart::*;
    let (moment, spelling) = (moment(rng, depth), pick(rng, &[Spelling::Full, Spelling::Short, Spelling::ShortUpper]));
    let time = Expr::Optional(Box::new(Expr::Date(moment.clone(), vec![Hour, Minute2, Second2])));
    Expr::Concat(vec![Expr::Date(moment, vec![Year, Text("·".into()), Month2, Day, MonthName(spelling)]), time])
}

fn list(rng: &mut Rng, depth: u8) -> List {
    let below = depth.saturating_sub(1);
    match rng.u8(..if depth == 0 { 3 } else { 7 }) {
        0 if rng.bool() => List::Cells,
        0 => List::Columns(vec![4, 0, 2]),
        1 | 2 => List::Matches(Box::new(text(rng, below)), token(rng)),
        3 => List::Filter(Box::new(list(rng, below)), test(rng, below)),
        4 => List::Arrange(
            Box::new(list(rng, below)),
            pick(rng, &[Order::Reversed, Order::Sorted, Order::Distinct, Order::Natural]),
        ),
        _ => {
            let body = cut(rng, Expr::Item.in_case(Some(Case::Upper)));
            List::Map(Box::new(list(rng, below)), Box::new(Expr::Concat(vec![body.clone(), text(rng, below), body])))
        }
    }
}

fn test(rng: &mut Rng, depth: u8) -> Predicate {
    let below = depth.saturating_sub(1);
    let subject = Box::new(text(rng, below));
    match rng.u8(..if depth == 0 { 4 } else { 9 }) {
        0 => Predicate::Blank(subject),
        1 => pick(rng, &[Predicate::Has, Predicate::HasExactly])(subject, token(rng), rng.u32(..3)),
        2 => pick(rng, &[Predicate::StartsWith, Predicate::EndsWith, Predicate::Is])(subject, token(rng)),
        3 => pick(rng, &[Predicate::Contains, Predicate::Equal])(subject, Box::new(text(rng, below))),
        4 => number(rng, below).less_than(number(rng, below)),
        5 => Predicate::Before(Box::new(moment(rng, below)), Box::new(moment(rng, below))),
        6 => test(rng, below).negated(),
        _ => pick(rng, &[Predicate::and, Predicate::or])(test(rng, below), test(rng, below)),
    }
}

/// The leaf operators in the examples of the language's page, which has one of each.
static LEAVES: Lazy<Vec<Expr>> = Lazy::new(|| {
    let trees = include_str!("../../../docs/language.md")
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once("` | "));
    let mut leaves = Vec::new();
    for (tree, _) in trees {
        let program = syntax::parse(&format!("nsps 1 columns 9\n{tree}")).unwrap().expr;
        for node in program.nodes() {
            if let Node::Text(leaf @ (text_leaf!() | number_leaf!())) = node {
                leaves.push(leaf.clone());
            }
        }
    }
    leaves
});

fn leaf(rng: &mut Rng, source: Expr, depth: u8) -> Expr {
    rng.choice(&*LEAVES).unwrap().leaf_on(source, number(rng, depth)).unwrap()
}

pub fn text(rng: &mut Rng, depth: u8) -> Expr {
    let Some(below) = depth.checked_sub(1) else {
        return if rng.u8(..16) == 0 { Expr::Item } else { Expr::Cell(pick(rng, &[0, 0, 0, 1, 4])) };
    };
    let inner = Box::new(text(rng, rng.clone().u8(..=below)));
    let side = pick(rng, &[Side::Left, Side::Right]);
    let bucket = Bucket { step: 600.into(), origin: 0.into(), width: 599.into(), upper: false };
    match rng.u8(..30) {
        0..6 => cut(rng, *inner),
        6..9 => Expr::Concat(vec![
            Expr::Optional(inner.clone()),
            Expr::ConstStr("é-".into()),
            text(rng, below),
            cut(rng, *inner),
        ]),
        9 if rng.bool() => Expr::NoRule,
        9 => Expr::Case(pick(rng, Case::VARIANTS), inner),
        10 => Expr::Clean(pick(rng, &[Clean::Trim, Clean::KeepDigits, Clean::StripAccents, Clean::Slug]), inner),
        11 => Expr::Without(inner, Box::new(text(rng, below))),
        13 => pick(rng, &[Expr::Take, Expr::Drop])(inner, side, number(rng, below)),
        14 => Expr::PadTo(inner, side, Number::Count(Box::new(list(rng, below))), '*'),
        15 | 16 => Expr::Number(number(rng, below), format(rng)),
        18 => date(rng, below),
        19 => Expr::TimeRange(moment(rng, below), bucket, vec![DatePart::Hour, DatePart::Minute2], "-".into()),
        20 | 21 => Expr::Join(list(rng, below), "/".into()),
        22 => Expr::Nth(list(rng, below), Number::Constant(ordinal(rng).into())),
        23 => Expr::Lookup(Box::new(inner.slice(0, 1)), [("a".into(), "ay".into()), ("1".into(), "one".into())].into()),
        24 | 25 => test(rng, below).choose(*inner, text(rng, below)),
        12 | 17 | 26..29 => leaf(rng, *inner, below),
        _ => Expr::Except(inner, ExactRows::of([(&[""; 5][..], "blank")].into_iter())),
    }
}
