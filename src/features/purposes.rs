//! What a column is for, as the words of its name suggest it, and as a rule shows it.

use strum::VariantArray;

use super::values::{Value, named};
use crate::lang::context::{Across, Derived, Query, Reach, Summary};
use crate::lang::{Aggregate, DatePart, Expr, Interval, Moment, Node, Number, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray, strum::VariantNames)]
pub enum Purpose {
    Total,
    Product,
    Difference,
    Quotient,
    Share,
    Mean,
    Least,
    Greatest,
    Spread,
    Count,
    Running,
    Change,
    Rank,
    Choice,
    Elapsed,
    WorkingDays,
    Rounded,
    Year,
    Quarter,
    Month,
    Week,
    Day,
    Weekday,
    Hour,
    /// No name suggests these two.
    Lookup,
    Fallback,
}

named!(Purpose);

impl Purpose {
    /// In English, and then in German, French, Spanish, Portuguese, Italian and Dutch. One that ends in a star is the start
    /// of a word.
    pub fn words(self) -> &'static str {
        match self {
            Self::Total => "total* sum subtotal overall combined gesamt* summe somme suma soma somma totaal",
            Self::Product => {
                "total* amount value revenue sales pay cost weighted tax betrag umsatz montant importe valor importo bedrag"
            }
            Self::Difference => {
                "diff* delta variance gap profit net remain* less balance residual* error gewinn saldo écart solde dif* verschil winst"
            }
            Self::Quotient => {
                "per ratio rate % percent* pct avg average margin index pro quote taux tasa taxa tasso verhouding"
            }
            Self::Share => {
                "share % percent* pct proportion* fraction relative anteil prozent part pourcent* porcent* cuota quota aandeel"
            }
            Self::Mean => {
                "average avg mean moving ma schnitt durchschnitt* mittel* moyenne promedio media média gemiddeld*"
            }
            Self::Least => "min minimum lowest least smallest earliest cheapest capped kleinste* mínimo minimo laagste",
            Self::Greatest => "max maximum highest greatest largest latest best peak höchste* máximo massimo hoogste",
            Self::Spread => "median stdev std sd deviation médiane mediana mediaan abweichung desviación",
            Self::Count => {
                "count* # number no n frequency occurrence* times anzahl nombre número cantidad numero aantal"
            }
            Self::Running => {
                "running cum* ytd far balance accum* streak session laufend* kumul* saldo solde acumul* progressiv* lopend*"
            }
            Self::Change => {
                "change growth prev* prior since yoy mom return* increase lag änderung wachstum variation évolution cambio variación groei"
            }
            Self::Rank => "rank* position place rang platz classement puesto posición posição posizione",
            Self::Choice => {
                "status flag band group category grade level tier class type is check bucket segment stufe statut estado"
            }
            Self::Elapsed => {
                "age days years months hours minutes duration tenure overdue elapsed alter dauer tage âge durée edad días idade età"
            }
            Self::WorkingDays => {
                "working workday* business arbeitstag* werktag* ouvrés hábiles úteis lavorativi werkdag*"
            }
            Self::Rounded => "round* nearest whole gerundet arrondi redondead* arredondad* arrotondat* afgerond",
            Self::Year => "year yr fy jahr année año ano anno jaar",
            Self::Quarter => "quarter qtr quartal trimestre kwartaal",
            Self::Month => "month mth monat mois mes mês mese maand",
            Self::Week => "week wk woche kw semaine semana settimana",
            Self::Day => "day tag jour día dia giorno dag",
            Self::Weekday => "weekday dow wochentag weekdag",
            Self::Hour => "hour time stunde uhrzeit heure hora ora uur",
            Self::Lookup | Self::Fallback => "",
        }
    }

    /// Of a name's words.
    pub fn suggested_by(words: &[String]) -> Vec<Self> {
        let is_among = |known: &str| match known.strip_suffix('*') {
            Some(start) => words.iter().any(|word| word.starts_with(start)),
            None => words.iter().any(|word| word == known),
        };
        Self::VARIANTS.iter().copied().filter(|purpose| purpose.words().split(' ').any(is_among)).collect()
    }

    /// Those of a rule with some context columns.
    pub fn shown_by<'a>(expr: &Expr, context: impl Iterator<Item = &'a Derived>) -> Vec<Self> {
        let mut all: Vec<Self> =
            expr.nodes().flat_map(of_node).chain(context.flat_map(Derived::steps).flat_map(of_column)).collect();
        // Nothing else marks a part of a whole.
        if all.contains(&Self::Quotient) && all.contains(&Self::Total) || expr.nodes().any(is_a_percent) {
            all.push(Self::Share);
        }
        Self::VARIANTS.iter().copied().filter(|purpose| all.contains(purpose)).collect()
    }
}

fn is_a_percent(node: Node) -> bool {
    matches!(node, Node::Number(Number::Scale(_, 2)))
}

fn of_node(node: Node) -> Vec<Purpose> {
    use Purpose::*;
    let is_constant = |number: &Number| matches!(number, Number::Constant(_));
    let one = match node {
        Node::Number(Number::Arithmetic(first, operator, second)) => match operator {
            Operator::Plus | Operator::Minus if is_constant(first) || is_constant(second) => return Vec::new(),
            Operator::Plus => Total,
            Operator::Minus => Difference,
            Operator::Times | Operator::Power => Product,
            Operator::Over => Quotient,
            Operator::Least => Least,
            Operator::Greatest => Greatest,
        },
        Node::Number(Number::Total(aggregate, ..) | Number::OfAmounts(aggregate, ..)) => match aggregate {
            Aggregate::Sum => Total,
            Aggregate::Least => Least,
            Aggregate::Greatest => Greatest,
            Aggregate::Mean => Mean,
            Aggregate::Median | Aggregate::Deviation => Spread,
        },
        Node::Number(Number::Count(_)) => Count,
        Node::Number(Number::Round(..)) | Node::Moment(Moment::RoundTime(..)) => Rounded,
        Node::Number(Number::Elapsed(.., Interval::Months)) => return vec![Elapsed, Month],
        Node::Number(Number::Elapsed(..)) => Elapsed,
        Node::Number(Number::WorkingDays(..)) | Node::Moment(Moment::AddWorkingDays(..)) => {
            return vec![WorkingDays, Elapsed];
        }
        Node::Number(Number::Otherwise(..)) => Fallback,
        Node::Text(Expr::If(..) | Expr::Lookup(..) | Expr::NumberRange(..)) => Choice,
        Node::Text(Expr::Date(_, parts)) => return of_parts(parts),
        _ => return Vec::new(),
    };
    vec![one]
}

/// A date that is written to the month is about the month, and not the year.
fn of_parts(parts: &[DatePart]) -> Vec<Purpose> {
    use DatePart::*;
    let of_part = |part: &DatePart| match part {
        Year | Year2 => Some(Purpose::Year),
        Quarter => Some(Purpose::Quarter),
        Month | Month2 | MonthName(_) => Some(Purpose::Month),
        Week | Week2 | WeekFromSunday => Some(Purpose::Week),
        Day | Day2 | DayOrdinal | DayOfYear => Some(Purpose::Day),
        Weekday(_) | DayFromMonday | DayFromSunday => Some(Purpose::Weekday),
        Hour | Hour2 | Hour12 | Hour12Padded => Some(Purpose::Hour),
        _ => None,
    };
    match parts.iter().filter_map(of_part).max_by_key(|purpose| purpose.index()) {
        Some(Purpose::Weekday) => vec![Purpose::Weekday, Purpose::Day, Purpose::Week],
        finest => Vec::from_iter(finest),
    }
}

fn of_column(derived: &Derived) -> Vec<Purpose> {
    use Purpose::*;
    let Query { table, reach, summary, .. } = match derived {
        Derived::Rows(query) => query,
        Derived::Across(_, across) => return Vec::from_iter(of_span(across)),
        Derived::Carried(..) | Derived::CarriedBy(..) => return vec![Running],
        Derived::Value(_) | Derived::With(..) => return Vec::new(),
    };
    let of_summary = match summary {
        Summary::Count | Summary::Filled(_) | Summary::Distinct(_) | Summary::Streak(..) | Summary::Sessions(..) => {
            Count
        }
        Summary::Place => Rank,
        Summary::Sum(_) | Summary::Balance(..) | Summary::Signed(..) | Summary::Tiered(..) => Total,
        Summary::Mean(_) => Mean,
        Summary::Median(_) | Summary::Deviation(_) => Spread,
        Summary::AtLeast(..) => Least,
        Summary::AtGreatest(..) => Greatest,
        _ if table.is_none() && matches!(reach, Reach::Above | Reach::Below | Reach::Full(_)) => return vec![Change],
        _ => return vec![Lookup],
    };
    [of_summary].into_iter().chain((*reach == Reach::UpToHere).then_some(Running)).collect()
}

fn of_span(across: &Across) -> Option<Purpose> {
    match across {
        Across::CountFilled => Some(Purpose::Count),
        Across::Total => Some(Purpose::Total),
        Across::Average => Some(Purpose::Mean),
        Across::Smallest | Across::NameOfSmallest | Across::NamesOfSmallest(_) => Some(Purpose::Least),
        Across::Largest | Across::NameOfLargest | Across::NamesOfLargest(_) => Some(Purpose::Greatest),
        Across::Among(_, inner) => of_span(inner),
        _ => None,
    }
}
