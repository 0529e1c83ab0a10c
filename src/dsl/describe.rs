//! One English sentence for a program.

use super::ast::*;
use super::date_format::{Stamp, ordinal_suffix};
use super::token::{Class, Token};

pub fn sentence(columns: usize, expr: &Expr) -> String {
    if *expr.rule() == Expr::NoRule {
        return "No rule was found: gives the examples' outputs for their own rows, and nothing for any other.".into();
    }
    format!("Gives {}.", Speaker { columns }.text(expr))
}

/// A text in quotes, on one line, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(60)];
    let escape = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    format!("\"{}{}\"", shown.chars().map(escape).collect::<String>(), if shown.len() < text.len() { "…" } else { "" })
}

fn ordinal(k: i32) -> String {
    let nth = |n: u32| {
        ["first", "second", "third"]
            .get((n as usize).wrapping_sub(1))
            .map_or_else(|| format!("{n}{}", ordinal_suffix(n)), |word| (*word).into())
    };
    match k {
        -1 => "last".into(),
        ..0 => format!("{}-to-last", nth(k.unsigned_abs())),
        _ => nth(k.unsigned_abs()),
    }
}

fn characters(count: u32) -> String {
    if count == 1 { "1 character".into() } else { format!("{count} characters") }
}

fn noun(token: &Token) -> String {
    use Class::*;
    let class = match token {
        Token::Any(class) => class,
        Token::Literal(text) if text.as_str() == " " => return "space".into(),
        Token::Literal(text) | Token::Keyword(text) => return quoted(text.as_str()),
        Token::Field(text) => return format!("{}-separated field", quoted(text.as_str())),
        Token::WordWith(text) => return format!("word containing {}", quoted(text.as_str())),
        Token::DigitsOf(count) => return format!("{count}-digit number"),
    };
    let name = match class {
        ProperCase | Name => "capitalised word",
        Caps => "run of capitals",
        Lowercase => "run of small letters",
        Digits => "run of digits",
        Alphabets => "run of letters",
        Alphanumeric => "run of letters and digits",
        StartOfString => "start",
        EndOfString => "end",
        Character => "character",
        Capital => "capital letter",
        Spaces => "run of spaces",
        Symbols => "run of symbols",
        Separators => "separator",
        NonSpaces | Word => "word",
        CapsWord => "word in capitals",
        LowerWord => "word in small letters",
        Code => "code of letters and digits",
        Abbreviation => "abbreviation",
        Number | SignedNumber => "number",
        Decimal => "decimal number",
        Phrase => "phrase",
        TitlePhrase => "capitalised phrase",
        Bracketed => "part in brackets",
        Tag => "tag",
        Email => "email address",
        Url => "web address",
        Phone => "phone number",
        Date => "date",
        Time => "time",
    };
    name.into()
}

fn place(position: &Position, edge: &str) -> String {
    match position {
        Position::ConstPos(0) => "the start".into(),
        Position::ConstPos(-1) => "the end".into(),
        Position::ConstPos(k @ 1..) => format!("{} after the start", characters(k.unsigned_abs())),
        Position::ConstPos(k) => format!("{} before the end", characters(k.unsigned_abs() - 1)),
        Position::Start(token, k) => format!("the start of the {} {}", ordinal(*k), noun(token)),
        Position::End(token, k) => format!("the end of the {} {}", ordinal(*k), noun(token)),
        Position::Between(a, b, k) => format!("the {} place between a {} and a {}", ordinal(*k), noun(a), noun(b)),
        Position::NextStart(token) => format!("the next {}", noun(token)),
        Position::NextEnd(token) => format!("the end of the next {}", noun(token)),
        Position::Length(length) => format!("{} further on", characters(*length)),
        Position::Shift(inner, by) => {
            format!(
                "{} {} {}",
                characters(by.unsigned_abs()),
                if *by < 0 { "before" } else { "after" },
                place(inner, edge)
            )
        }
        Position::OrEdge(inner) => format!("{} (or else the {edge})", place(inner, edge)),
        Position::Trimmed(inner) => place(inner, edge),
    }
}

fn rounded(rounding: Rounding) -> &'static str {
    match rounding {
        Rounding::Nearest => "rounded to the nearest",
        Rounding::Down => "rounded down to a multiple of",
        Rounding::Up => "rounded up to a multiple of",
        Rounding::TowardZero => "rounded toward zero to a multiple of",
        Rounding::AwayFromZero => "rounded away from zero to a multiple of",
    }
}

fn duration(seconds: rust_decimal::Decimal) -> String {
    let whole = |&(size, _): &(u32, &str)| seconds.checked_rem(size.into()).is_some_and(|left| left.is_zero());
    let (size, unit) = [(3600, "hour"), (60, "minute")].into_iter().find(whole).unwrap_or((1, "second"));
    let count = (seconds / rust_decimal::Decimal::from(size)).normalize();
    format!("{count} {unit}{}", if count == 1.into() { "" } else { "s" })
}

fn number_style(format: &NumberFormat) -> String {
    let mut sample = String::new();
    let value =
        if format.digits > 1 { rust_decimal::Decimal::from(7) } else { rust_decimal::Decimal::new(1_234_567, 3) };
    format.write(value, &mut sample);
    if *format == NumberFormat::default() {
        "as a plain number".into()
    } else {
        format!("written like {}", quoted(&sample))
    }
}

fn date_style(parts: &[DatePart]) -> String {
    let mut sample = String::new();
    Stamp { year: Some(2021), month: Some(3), day: Some(9), millis: Some(50_707_000), offset: Some(60) }
        .write_all(parts, &mut sample);
    format!("written like {}", quoted(&sample))
}

fn lowered(name: impl std::fmt::Debug) -> String {
    format!("{name:?}").to_lowercase()
}

fn component_name(component: Component) -> String {
    match component {
        Component::BareHost => "host without \"www.\"".into(),
        Component::WithoutQuery => "address without the query".into(),
        Component::FileName => "file name".into(),
        Component::Stem => "file name without the extension".into(),
        Component::WithoutExtension => "path without the extension".into(),
        other => lowered(other),
    }
}

fn system_name(system: System) -> &'static str {
    match system {
        System::Binary => "binary",
        System::Octal => "octal",
        System::Hex => "hexadecimal",
        System::Roman => "Roman numerals",
        System::Ordinal => "ordinal form",
        System::Words => "words",
        System::OrdinalWords => "ordinal words",
        System::Chinese => "Chinese numerals",
        System::Japanese => "Japanese numerals",
        System::Fraction | System::ImproperFraction => "fractions",
        System::Stopwatch => "minutes and seconds",
    }
}

fn epoch_name(epoch: Epoch) -> &'static str {
    match epoch {
        Epoch::UnixSeconds => "Unix seconds",
        Epoch::UnixMilliseconds => "Unix milliseconds",
        Epoch::Serial1900 => "a serial date",
        Epoch::Serial1904 => "a serial date from 1904",
        Epoch::MonthNumber => "a month's number",
    }
}

struct Speaker {
    columns: usize,
}

impl Speaker {
    fn text(&self, expr: &Expr) -> String {
        match expr {
            Expr::ConstStr(text) if text.is_empty() => "nothing".into(),
            Expr::ConstStr(text) if text == " " => "a space".into(),
            Expr::ConstStr(text) => quoted(text),
            Expr::Cell(_) if self.columns == 1 => "the cell".into(),
            Expr::Cell(column) => format!("column {}", u32::from(*column) + 1),
            Expr::Item => "it".into(),
            Expr::Concat(pieces) => pieces.iter().map(|piece| self.text(piece)).collect::<Vec<_>>().join(", then "),
            Expr::SubStr(source, left, right) => self.substring(source, left, right),
            Expr::Case(case, source) => {
                let name = [
                    "upper case",
                    "lower case",
                    "title case",
                    "title case",
                    "sentence case",
                    "headline case",
                    "name case",
                ];
                format!("{} in {}", self.text(source), name[*case as usize])
            }
            Expr::Clean(clean, source) => {
                let source = self.text(source);
                match clean {
                    Clean::Trim => format!("{source} without outer spaces"),
                    Clean::Squeeze => format!("{source} without extra spaces"),
                    Clean::KeepDigits => format!("the digits of {source}"),
                    Clean::KeepLetters => format!("the letters of {source}"),
                    Clean::KeepAlphanumeric => format!("the letters and digits of {source}"),
                    Clean::StripAccents => format!("{source} without accents"),
                    Clean::Normalize => format!("{source} in ordinary characters"),
                    Clean::SpellUmlauts => format!("{source} with umlauts spelled out"),
                    Clean::TurkishUpper => format!("{source} in Turkish upper case"),
                    Clean::TurkishLower => format!("{source} in Turkish lower case"),
                    Clean::TurkishTitle => format!("{source} in Turkish title case"),
                    Clean::SwapCase => format!("{source} with its case swapped"),
                    Clean::Reverse => format!("{source} backwards"),
                    Clean::PercentEncode | Clean::FormEncode | Clean::EncodeUrl => format!("{source}, percent-encoded"),
                    Clean::PercentDecode | Clean::FormDecode => format!("{source}, percent-decoded"),
                    Clean::HtmlEscape => format!("{source}, escaped for HTML"),
                    Clean::HtmlUnescape => format!("{source} with its HTML entities decoded"),
                    Clean::StripTags => format!("{source} without tags"),
                    Clean::SplitWords => format!("{source} split into words"),
                    Clean::CamelCase => format!("{source} in camelCase"),
                    Clean::PascalCase => format!("{source} in PascalCase"),
                    Clean::SnakeCase => format!("{source} in snake_case"),
                    Clean::KebabCase => format!("{source} in kebab-case"),
                    Clean::Slug => format!("{source} as a slug"),
                }
            }
            Expr::Replace(source, token, with) if with.is_empty() => {
                format!("{} without any {}", self.text(source), noun(token))
            }
            Expr::Replace(source, token, with) => {
                format!("{} with each {} replaced by {}", self.text(source), noun(token), quoted(with))
            }
            Expr::Without(source, unwanted) => {
                format!("{} without the text of {}", self.text(source), self.text(unwanted))
            }
            Expr::Pad(source, _, width, filler) => {
                format!(
                    "{} padded to {} with {}",
                    self.text(source),
                    characters((*width).into()),
                    quoted(&filler.to_string())
                )
            }
            Expr::Take(source, side, count) | Expr::Drop(source, side, count) => {
                let (but, end) =
                    (if matches!(expr, Expr::Drop(..)) { "all but " } else { "" }, ["first", "last"][*side as usize]);
                format!("{but}the {end} characters of {}, as many as {}", self.text(source), self.number(count))
            }
            Expr::Number(number @ Number::Count(_), _) => self.number(number),
            Expr::Number(number, format) => format!("{}, {}", self.number(number), number_style(format)),
            Expr::NumberRange(number, bucket, ..) => {
                format!("the range of {} that holds {}", bucket.step, self.number(number))
            }
            Expr::Date(moment, parts) => format!("{}, {}", self.moment(moment), date_style(parts)),
            Expr::TimeRange(moment, bucket, ..) => {
                format!("the range of {} that holds {}", duration(bucket.step), self.moment(moment))
            }
            Expr::Join(list, separator) if separator.is_empty() => format!("{}, run together", self.list(list)),
            Expr::Join(list, separator) => format!("{}, joined by {}", self.list(list), quoted(separator)),
            Expr::Nth(list, index) => format!("the one of {} whose place is {}", self.list(list), self.number(index)),
            Expr::Lookup(key, table) => format!("the entry for {} in a table of {}", self.text(key), table.len()),
            Expr::If(test, then, otherwise) => {
                format!("{} if {}; otherwise {}", self.text(then), self.test(test, true), self.text(otherwise))
            }
            Expr::Optional(inner) => format!("{}, if there is one", self.text(inner)),
            Expr::Except(rule, rows) if rows.len() == 1 => {
                format!("{}, but for one row that is an exception", self.text(rule))
            }
            Expr::Except(rule, rows) => format!("{}, but for {} rows that are exceptions", self.text(rule), rows.len()),
            Expr::NoRule => "no output".into(),
            Expr::Extract(component, source) => format!("the {} of {}", component_name(*component), self.text(source)),
            Expr::ValueOf(source, key) => format!("the value of {} in {}", quoted(key), self.text(source)),
            Expr::Group(source, _, size, separator) => {
                format!("{} in groups of {size} with {} between them", self.text(source), quoted(separator))
            }
            Expr::Mask(source, _, first, last, cover) => {
                format!("{} with all but its first {first} and last {last} hidden by \"{cover}\"", self.text(source))
            }
            Expr::Shorten(source, limit, ..) => {
                format!("{} cut short if it is over {}", self.text(source), characters((*limit).into()))
            }
            Expr::PadTo(source, _, width, filler) => {
                format!("{} padded with \"{filler}\" to {}", self.text(source), self.number(width))
            }
            Expr::Script(source, zero) => format!("{} with digits like \"{zero}\"", self.text(source)),
            Expr::InEnglish(language, source) => format!("{} (in {language:?})", self.text(source)),
            Expr::Spell(number, system) => format!("{} in {}", self.number(number), system_name(*system)),
            Expr::Abbreviate(number, ladder) => {
                let mut sample = String::new();
                ladder.write(1_234_567.into(), &mut sample);
                format!("{}, shortened like {}", self.number(number), quoted(&sample))
            }
            Expr::Compound(number, format) => {
                let mut sample = String::new();
                format.write(
                    format.portions.iter().map(|portion| 2 * u64::from(portion.size)).sum::<u64>().into(),
                    &mut sample,
                );
                format!("{}, written like {}", self.number(number), quoted(&sample))
            }
        }
    }

    fn substring(&self, source: &Expr, left: &Position, right: &Position) -> String {
        use Position::*;
        let source = self.text(source);
        let count = |n: u32| if n == 1 { "character".into() } else { characters(n) };
        match (left, right) {
            (Start(a, k), End(b, j)) if a == b && k == j => format!("the {} {} of {source}", ordinal(*k), noun(a)),
            (Start(a, k), NextEnd(b)) if a == b => format!("the {} {} of {source}", ordinal(*k), noun(a)),
            (ConstPos(0), NextEnd(a) | End(a, 1)) => format!("{source} up to the end of its first {}", noun(a)),
            (ConstPos(0), &ConstPos(n @ 1..)) => format!("the first {} of {source}", count(n.unsigned_abs())),
            (ConstPos(0), Length(n)) => format!("the first {} of {source}", count(*n)),
            (&ConstPos(n @ ..=-2), ConstPos(-1)) => format!("the last {} of {source}", count(n.unsigned_abs() - 1)),
            (Start(a, k), Length(n)) => {
                format!("the first {} from the {} {} of {source}", count(*n), ordinal(*k), noun(a))
            }
            (End(a, k), ConstPos(-1)) => format!("what follows the {} {} in {source}", ordinal(*k), noun(a)),
            (ConstPos(0), Start(a, k)) => format!("what comes before the {} {} in {source}", ordinal(*k), noun(a)),
            _ => format!("the part of {source} from {} to {}", place(left, "start"), place(right, "end")),
        }
    }

    fn number(&self, number: &Number) -> String {
        match number {
            Number::Constant(value) => value.to_string(),
            Number::ReadNumber(source, k, _) => format!("the {} number in {}", ordinal(*k), self.text(source)),
            Number::Count(list) => format!("a count of {}", self.list(list)),
            Number::Arithmetic(a, operator, b) => {
                format!(
                    "{} {} {}",
                    self.number(a),
                    ["plus", "minus", "times", "divided by"][*operator as usize],
                    self.number(b)
                )
            }
            Number::Abs(inner) => format!("{} without its sign", self.number(inner)),
            Number::Scale(inner, power) => {
                let zeros = "0".repeat(power.unsigned_abs().into());
                format!("{} {} 1{zeros}", self.number(inner), if *power < 0 { "divided by" } else { "times" })
            }
            Number::Round(inner, rounding, step) => format!("{} {} {step}", self.number(inner), rounded(*rounding)),
            Number::ReadAs(source, k, system) => {
                format!("the {} number in {} in {}", ordinal(*k), system_name(*system), self.text(source))
            }
            Number::Quantity(source, k, _, unit) => {
                format!("the {} quantity in {}, in {}", ordinal(*k), self.text(source), unit.name())
            }
            Number::Convert(inner, from, to) => format!("{} from {} to {}", self.number(inner), from.name(), to.name()),
            Number::Total(aggregate, list, _) => format!("the {} of {}", lowered(aggregate), self.list(list)),
            Number::Since(epoch, moment) => format!("{} as {}", self.moment(moment), epoch_name(*epoch)),
            Number::Elapsed(start, end, interval) => {
                format!("the {} from {} to {}", lowered(interval), self.moment(start), self.moment(end))
            }
        }
    }

    fn moment(&self, moment: &Moment) -> String {
        let name = |period: &Period| {
            ["week (from Monday)", "week (from Sunday)", "month", "quarter", "year"][*period as usize]
        };
        match moment {
            Moment::ReadDate(source, k, layout) => {
                let what = [
                    "date or time",
                    "date (day first)",
                    "date (year first)",
                    "time",
                    "serial date",
                    "year and day",
                    "quarter",
                ][*layout as usize];
                format!("the {} {what} in {}", ordinal(*k), self.text(source))
            }
            Moment::RoundTime(inner, rounding, step) => {
                format!("{} {} {}", self.moment(inner), rounded(*rounding), duration((*step).into()))
            }
            Moment::StartOf(period, inner) => {
                format!("the first day of the {} of {}", name(period), self.moment(inner))
            }
            Moment::EndOf(period, inner) => format!("the last day of the {} of {}", name(period), self.moment(inner)),
            Moment::FromNumber(epoch, number) => format!("{} as {}", self.number(number), epoch_name(*epoch)),
            Moment::Add(inner, count, interval) => {
                format!("{} plus {} {}", self.moment(inner), self.number(count), lowered(interval))
            }
            Moment::InZone(inner, offset) => {
                let (sign, minutes) = (if *offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
                format!("{} at UTC{sign}{}:{:02}", self.moment(inner), minutes / 60, minutes % 60)
            }
            Moment::Fixed(year, month, day) => format!("{year}-{month:02}-{day:02}"),
        }
    }

    fn list(&self, list: &List) -> String {
        match list {
            List::Cells => "every cell".into(),
            List::Matches(source, token) => format!("every {} of {}", noun(token), self.text(source)),
            List::Filter(inner, test) => format!("{} where {}", self.list(inner), self.test(test, true)),
            List::Map(inner, body) => format!("for {}, {}", self.list(inner), self.text(body)),
            List::Arrange(inner, order) => format!(
                "{} {}",
                self.list(inner),
                ["in reverse", "in sorted order", "without repeats"][*order as usize]
            ),
        }
    }

    fn test(&self, predicate: &Predicate, holds: bool) -> String {
        let say = |source: &Expr, yes: &str, no: &str, what: String| {
            format!("{} {} {what}", self.text(source), if holds { yes } else { no })
        };
        let one =
            |token: &Token| if noun(token).starts_with('"') { noun(token) } else { format!("any {}", noun(token)) };
        match predicate {
            Predicate::Blank(source) => say(source, "is", "is not", "blank".into()),
            Predicate::Has(source, token, 1) => say(source, "has", "does not have", one(token)),
            Predicate::Has(source, token, n) => {
                say(source, "has at least", "has fewer than", format!("{n} of {}", one(token)))
            }
            Predicate::HasExactly(source, token, n) => {
                say(source, "has", "does not have", format!("exactly {n} of {}", one(token)))
            }
            Predicate::StartsWith(source, token) => say(source, "starts with", "does not start with", one(token)),
            Predicate::EndsWith(source, token) => say(source, "ends with", "does not end with", one(token)),
            Predicate::Is(source, token) => say(source, "is", "is not", one(token)),
            Predicate::Contains(whole, part) => say(whole, "contains", "does not contain", self.text(part)),
            Predicate::Less(a, b) => {
                format!("{} is {}less than {}", self.number(a), if holds { "" } else { "not " }, self.number(b))
            }
            Predicate::Equal(a, b) => say(a, "equals", "differs from", self.text(b)),
            Predicate::Before(a, b) => {
                format!("{} is {}before {}", self.moment(a), if holds { "" } else { "not " }, self.moment(b))
            }
            Predicate::Not(inner) => self.test(inner, !holds),
            Predicate::And(a, b) | Predicate::Or(a, b) => {
                let both = matches!(predicate, Predicate::And(..)) == holds;
                format!("{} {} {}", self.test(a, holds), if both { "and" } else { "or" }, self.test(b, holds))
            }
        }
    }
}
