//! The words for the operators that give text.

use rust_decimal::Decimal;

use super::speaker::Speaker;
use crate::lang::visit::Node;
use crate::lang::words::*;
use crate::lang::*;
use crate::values::date_format::Stamp;

/// What formats are shown by where there is no example. No two of its fields are alike.
const MADE_UP_STAMP: Stamp = Stamp {
    year: Some(2021),
    month: Some(3),
    day: Some(29),
    millis: Some(50_707_000),
    offset: Some(60),
    named_day: None,
};

impl Speaker<'_> {
    pub fn text(&self, expr: &Expr) -> String {
        match expr {
            Expr::ConstStr(text) if text.is_empty() => "nothing".into(),
            Expr::ConstStr(text) => mark(text),
            Expr::Cell(column) => self.column(*column),
            Expr::Item => self.item.into(),
            Expr::Concat(pieces) => pieces.iter().map(|piece| self.piece(piece)).collect::<Vec<_>>().join(", then "),
            Expr::SubStr(source, left, right) => self.substring(source, left, right),
            Expr::If(test, then, otherwise) => {
                format!("{} if {}; otherwise {}", self.piece(then), self.test(test, true), self.text(otherwise))
            }
            Expr::Optional(inner) => format!("{}, if there is one", self.text(inner)),
            Expr::Except(rule, rows) if rows.len() == 1 => {
                format!("{}, but for one row that is an exception", self.text(rule))
            }
            Expr::Except(rule, rows) => format!("{}, but for {} rows that are exceptions", self.text(rule), rows.len()),
            Expr::NoRule => "no output".into(),
            Expr::Join(list, separator) if separator.is_empty() => format!("{}, run together", self.list(list)),
            Expr::Join(list, separator) => format!("{}, joined by {}", self.list(list), mark(separator)),
            Expr::Nth(List::Matches(source, token), index) => {
                format!("the Nth {} of {}, where N is {}", noun(token), self.text(source), self.number(index))
            }
            Expr::Nth(list, index) => format!("the Nth of {}, where N is {}", self.list(list), self.number(index)),
            Expr::Lookup(key, table) => {
                let entry = self.sample(key).and_then(|key| table.get_key_value(&key)).or(table.first_key_value());
                let entry = entry.map_or_else(String::new, |(key, value)| {
                    format!(", such as {} for {}", quoted(value), quoted(key))
                });
                format!("what the examples give for {}{entry}", self.text(key))
            }
            Expr::Number(..) | Expr::NumberRange(..) | Expr::Spell(..) | Expr::Abbreviate(..) | Expr::Compound(..) => {
                self.written_number(expr)
            }
            Expr::Date(moment, parts) => {
                let like = self.like(expr, |out| MADE_UP_STAMP.write_all(parts, out));
                match Some(&parts[..]).filter(|parts| parts.len() == 1).and_then(|parts| part_name(&parts[0])) {
                    Some(name) => format!("the {name} of {}{like}", self.moment(moment, parts)),
                    None => format!("{}{like}", self.moment(moment, parts)),
                }
            }
            Expr::TimeRange(moment, bucket, parts, _) => {
                format!(
                    "the span of {} that holds {}{}",
                    duration(bucket.step),
                    self.moment(moment, parts),
                    self.like(expr, |_| None)
                )
            }
            _ => self.changed(expr),
        }
    }

    /// In brackets, if its own commas or cases would run into its neighbours'.
    fn piece(&self, expr: &Expr) -> String {
        let text = self.text(expr);
        if matches!(expr, Expr::If(..) | Expr::Optional(_) | Expr::Lookup(..)) { format!("({text})") } else { text }
    }

    #[inline(never)]
    fn written_number(&self, expr: &Expr) -> String {
        match expr {
            Expr::Number(number, format)
                if *format == NumberFormat::default() && !matches!(number, Number::ReadNumber(..)) =>
            {
                self.number(number)
            }
            Expr::Number(number, format) => {
                let places = match format.decimals {
                    Decimals::Places(_, 0) => " rounded to a whole number".into(),
                    Decimals::Places(_, 1) => " to 1 decimal place".into(),
                    Decimals::Places(_, most @ ..10) => format!(" to {most} decimal places"),
                    Decimals::Significant(count) | Decimals::UpToSignificant(count) => {
                        format!(" to {count} significant digits")
                    }
                    _ => String::new(),
                };
                let made_up = if format.digits > 1 { Decimal::from(7) } else { Decimal::new(1_234_567, 3) };
                let places = if matches!(number, Number::Round(..)) { "" } else { &places };
                format!("{}{places}{}", self.number(number), self.like(expr, |out| format.write(made_up, out)))
            }
            Expr::NumberRange(number, bucket, ..) => {
                format!("the range of {} that holds {}{}", bucket.step, self.number(number), self.like(expr, |_| None))
            }
            Expr::Spell(number, system) => format!("{} in {}", self.number(number), system_name(*system)),
            Expr::Abbreviate(number, ladder) => {
                format!(
                    "{} in short{}",
                    self.number(number),
                    self.like(expr, |out| ladder.write(1_234_567.into(), out))
                )
            }
            Expr::Compound(number, format) => {
                let made_up: u64 = format.portions.iter().map(|portion| 2 * u64::from(portion.size)).sum();
                format!("{}{}", self.number(number), self.like(expr, |out| format.write(made_up.into(), out)))
            }
            _ => unreachable!("the caller passes only these"),
        }
    }

    /// For the operators that change one text.
    #[inline(never)]
    fn changed(&self, expr: &Expr) -> String {
        let Some(Node::Text(source)) = expr.nodes().nth(1) else { unreachable!("the caller has taken the others") };
        let source = if let Expr::Concat(_) = source { format!("({})", self.text(source)) } else { self.piece(source) };
        match expr {
            Expr::Case(Case::Upper, _) => format!("{source} in upper case"),
            Expr::Case(Case::Lower, _) => format!("{source} in lower case"),
            Expr::Case(Case::Sentence, _) => format!("{source} in sentence case"),
            Expr::Case(..) => format!("{source} in title case"),
            Expr::Clean(clean, _) => cleaned(*clean, &source),
            Expr::Replace(inner, token, with) => {
                let link = if matches!(**inner, Expr::Replace(..)) { "and" } else { "with" };
                let change = if with.is_empty() { "removed".into() } else { format!("replaced by {}", mark(with)) };
                format!("{source} {link} every {} {change}", noun(token))
            }
            Expr::Without(_, unwanted) => format!("{source} with {} taken out", self.text(unwanted)),
            Expr::Pad(_, side, width, filler) => {
                format!("{source} {} to {}", padded(*side, *filler), characters((*width).into()))
            }
            Expr::PadTo(_, side, width, filler) => {
                format!("{source} {} to the length given by {}", padded(*side, *filler), self.number(width))
            }
            Expr::Take(_, side, count) | Expr::Drop(_, side, count) => {
                let (but, end) =
                    (if matches!(expr, Expr::Drop(..)) { "all but " } else { "" }, ["first", "last"][*side as usize]);
                format!("{but}the {end} N characters of {source}, where N is {}", self.number(count))
            }
            Expr::Extract(component, _) => format!("the {} of {source}", component_name(*component)),
            Expr::ValueOf(_, key) => format!("the value of {} in {source}", quoted(key)),
            Expr::Group(_, _, size, separator) => {
                format!("{source} in groups of {size}, with {} between them", mark(separator))
            }
            Expr::Mask(_, _, first, last, cover) => {
                let kept = match (first, last) {
                    (0, 0) => String::new(),
                    (0, _) => format!(", but for its last {}", characters((*last).into())),
                    (_, 0) => format!(", but for its first {}", characters((*first).into())),
                    _ => format!(", but for its first {first} and last {}", characters((*last).into())),
                };
                format!("{source} hidden behind {}{kept}", quoted(&cover.to_string()))
            }
            Expr::Shorten(_, limit, ..) => format!("{source}, cut short if it is over {}", characters((*limit).into())),
            Expr::Script(_, zero) => format!("{source} with digits like {}", quoted(&zero.to_string())),
            Expr::InEnglish(language, _) => format!("{source} (in {language:?})"),
            _ => unreachable!("the caller has taken the others"),
        }
    }
}

fn padded(side: Side, filler: char) -> String {
    let filler = match filler {
        ' ' => "spaces".into(),
        '0' => "zeros".into(),
        other => quoted(&other.to_string()),
    };
    format!("padded on the {} with {filler}", lowered(side))
}

fn cleaned(clean: Clean, source: &str) -> String {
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
