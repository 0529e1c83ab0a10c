//! How a row and its output compare with the examples. Only the cells that a program reads are looked at.

use strum::VariantArray;

use crate::bounds;
use crate::deduce::sheet::Labelled;
use crate::features::ranking::Oddity;
use crate::lang::Layout;
use crate::text::keys::{ALPHANUMERIC, DIGIT, Keys, SPACE, kind};
use crate::text::shape::{Signature, digest, kind_index, outline, word_digest};
use crate::values::date_reader::stamps;

fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(bounds::COMPARED_CHARACTERS)]
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(bounds::SCANNED_WORDS)
}

/// A bit for each ASCII mark among `keys`.
fn marks(keys: &[u8]) -> u128 {
    keys.iter().filter(|&&key| kind(key) & ALPHANUMERIC == 0).fold(0, |marks, &key| marks | 1 << key.min(127))
}

/// From 0, for equal signatures, to 1 for those that share no trait.
fn strangeness(a: Signature, b: Signature) -> f64 {
    f64::from(a.distance(b)) / f64::from((a.size() + b.size()).max(1))
}

/// What the cells in use look like.
#[derive(Default)]
pub struct RowLook {
    pub outline: u64,
    signature: Signature,
    marks: u128,
    /// A digest of each word, in small letters.
    words: Vec<u64>,
}

impl RowLook {
    pub fn of(cells: &[&str], columns: &[usize], keys: &mut Keys) -> Self {
        let mut look = Self::default();
        for &column in columns.iter().take(bounds::COLUMNS) {
            let text = keys.analyse(head(cells[column]));
            look.outline = digest((look.outline, outline(text.keys)));
            look.signature.add(column, text.keys);
            look.marks |= marks(text.keys);
            look.words.extend(words(text.text).map(word_digest));
        }
        look
    }

    /// The words of `output` that are not whole words of the row.
    pub fn scraps(&self, output: &str) -> usize {
        words(head(output)).filter(|word| !self.words.contains(&word_digest(word))).count()
    }
}

/// What an output looks like, and how it uses its row.
pub struct OutputLook {
    pub outline: u64,
    value: u64,
    signature: Signature,
    kinds: u8,
    edges: [usize; 2],
    marks: u128,
    length: usize,
    words: usize,
    digit_runs: u64,
    is_untidy: bool,
    is_date: bool,
    scraps: usize,
    leftovers: usize,
}

impl OutputLook {
    /// Reading it as a date is costly, and done only `as_date`.
    fn of(output: &str, row: &RowLook, as_date: bool, keys: &mut Keys) -> Self {
        let text = keys.analyse(head(output));
        let keys = text.keys;
        let own: Vec<u64> = words(text.text).map(word_digest).collect();
        let count = |mark: u8| keys.iter().filter(|&&key| key == mark).count();
        let is_doubled = keys.windows(2).any(|pair| pair[0] == pair[1] && kind(pair[0]) & ALPHANUMERIC == 0);
        let is_spaced = [keys.first(), keys.last()].into_iter().flatten().any(|&key| kind(key) == SPACE);
        let runs = keys.split(|&key| kind(key) != DIGIT).map(<[u8]>::len).filter(|&length| length > 0);
        let is_whole_date =
            |layout| stamps(keys, layout).any(|found| found.stamp.is_some() && 2 * found.span.len() > keys.len());
        let mut signature = Signature::default();
        signature.add(0, keys);
        Self {
            outline: outline(keys),
            value: digest(output),
            signature,
            kinds: keys.iter().fold(0, |kinds, &key| kinds | kind(key)),
            edges: [kind_index(keys.first()), kind_index(keys.last())],
            marks: marks(keys),
            length: keys.len(),
            words: own.len(),
            digit_runs: runs.fold(0, |sum, length| digest((sum, length))),
            is_untidy: is_doubled || is_spaced || count(b'(') != count(b')') || count(b'[') != count(b']'),
            is_date: as_date && [Layout::MonthFirst, Layout::DayFirst].into_iter().any(is_whole_date),
            scraps: own.iter().filter(|word| !row.words.contains(word)).count(),
            leftovers: row.words.iter().filter(|word| !own.contains(word)).count(),
        }
    }
}

/// How one row and its output compare with the examples.
#[derive(Clone, Copy)]
pub struct Comparison {
    oddities: u32,
    pub row_strangeness: f64,
    pub output_strangeness: f64,
    pub output_outline: u64,
}

impl Comparison {
    pub fn has(&self, oddity: Oddity) -> bool {
        self.oddities >> oddity as u32 & 1 == 1
    }

    pub fn oddities(&self) -> impl Iterator<Item = Oddity> {
        Oddity::VARIANTS.iter().copied().filter(|&oddity| self.has(oddity))
    }
}

/// The looks of the examples, in the cells of some columns.
pub struct ExampleLooks {
    pub columns: Vec<usize>,
    pub examples: Vec<(RowLook, OutputLook)>,
    are_dates: bool,
}

impl ExampleLooks {
    pub fn new(examples: &[Labelled], columns: Vec<usize>) -> Self {
        let mut keys = Keys::default();
        let mut looks = Vec::new();
        for (cells, output) in examples.iter().take(bounds::WORKING_EXAMPLES) {
            let row = RowLook::of(cells, &columns, &mut keys);
            let output = OutputLook::of(output, &row, true, &mut keys);
            looks.push((row, output));
        }
        Self { columns, are_dates: looks.iter().all(|(_, output)| output.is_date), examples: looks }
    }

    pub fn compare(&self, row: &RowLook, output: Option<&str>, keys: &mut Keys) -> Comparison {
        let look = OutputLook::of(output.unwrap_or_default(), row, self.are_dates, keys);
        let mut oddities = 0;
        for &oddity in Oddity::VARIANTS {
            let holds = match oddity {
                Oddity::Undefined => output.is_none(),
                Oddity::Repeated => self.examples.iter().any(|(_, shown)| shown.value == look.value),
                Oddity::Blank => output == Some("") && self.examples.iter().all(|(_, shown)| shown.length > 0),
                _ if look.length == 0 && oddity as u32 > Oddity::Blank as u32 => false,
                Oddity::NoDate => self.are_dates && !look.is_date,
                _ => self.examples.iter().all(|(shown_row, shown)| differs(oddity, (row, &look), (shown_row, shown))),
            };
            oddities |= u32::from(holds) << oddity as u32;
        }
        let least = |distances: &mut dyn Iterator<Item = f64>| distances.fold(1.0, f64::min);
        Comparison {
            oddities,
            row_strangeness: least(
                &mut self.examples.iter().map(|(shown, _)| strangeness(shown.signature, row.signature)),
            ),
            output_strangeness: least(
                &mut self.examples.iter().map(|(_, shown)| strangeness(shown.signature, look.signature)),
            ),
            output_outline: look.outline,
        }
    }
}

/// Whether a row and its output differ from one example in this way.
fn differs(oddity: Oddity, (row, own): (&RowLook, &OutputLook), (shown_row, shown): (&RowLook, &OutputLook)) -> bool {
    match oddity {
        Oddity::NewRow => row.outline != shown_row.outline,
        Oddity::NewMarksInRow => row.marks & !shown_row.marks != 0,
        Oddity::NewWordCountInRow => row.words.len() != shown_row.words.len(),
        Oddity::NewOutline => own.outline != shown.outline,
        Oddity::NewKinds => own.kinds != shown.kinds,
        Oddity::NewEdges => own.edges != shown.edges,
        Oddity::NewMarks => own.marks & !shown.marks != 0,
        Oddity::NewLength => own.length != shown.length,
        Oddity::FarLength => own.length > 2 * shown.length + 1 || shown.length > 2 * own.length + 1,
        Oddity::NewWordCount => own.words != shown.words,
        Oddity::NewDigitRuns => own.digit_runs != shown.digit_runs,
        Oddity::Untidy => own.is_untidy && !shown.is_untidy,
        Oddity::NewScraps => own.scraps != shown.scraps,
        Oddity::NewLeftovers => own.leftovers != shown.leftovers,
        Oddity::LosesText => own.leftovers > 0 && shown.leftovers == 0,
        Oddity::Repeated | Oddity::Undefined | Oddity::Blank | Oddity::NoDate => false,
    }
}
