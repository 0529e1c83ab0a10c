//! What the judge is told: each program is run on the survey, and what it writes is compared with the examples.

use rustc_hash::FxHashMap;
use strum::VariantArray;

use super::inputs::Surveyed;
use super::looks::{Comparison, RowLook, Standard};
use super::request::{Candidate, Reading, Request};
use super::slips::classify;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::sheet::Labelled;
use crate::features::signs::{Oddity, Part, Presence, Sign};
use crate::features::values::{Amount, UpTo};
use crate::lang::Expr;
use crate::lang::visit::Node;
use crate::model::encoder::{Example, encodable};
use crate::model::judge::{Dossier, Hearing};
use crate::run::{Code, Machine, Scope};
use crate::text::keys::{Keys, OwnedText};
use crate::text::shape::{digest, outline};

/// A program that is judged.
pub struct Entrant {
    pub candidate: Candidate,
    /// Its place among the programs of its search, and its share of their probability.
    rank: usize,
    share: f64,
}

impl Entrant {
    fn reading(&self) -> &Reading {
        self.candidate.reading.as_ref().expect("an entrant has been read")
    }

    fn tell_cost(&self, all: &[Self], signs: &mut Vec<Sign>) {
        let own = self.reading().cost;
        let least = all.iter().map(|other| other.reading().cost).min().unwrap_or(own);
        let in_threes = |cost: u32| cost.div_ceil(3) as usize;
        signs.extend([Sign::Cost(Amount(in_threes(own))), Sign::ExtraCost(Amount(in_threes(own - least)))]);
    }
}

/// The first few programs of each search, and then all the others. The network has read each of the first.
pub fn entrants(searches: Vec<Vec<Candidate>>) -> (Vec<Entrant>, Vec<Candidate>) {
    let (mut entrants, mut others) = (Vec::new(), Vec::new());
    for (index, candidates) in searches.into_iter().enumerate() {
        let total: f64 = candidates.iter().map(|candidate| candidate.probability).sum();
        let most = if index == 0 { bounds::JUDGED } else { bounds::JUDGED_WITH_EXCEPTIONS };
        for (rank, candidate) in candidates.into_iter().enumerate() {
            if rank < most && candidate.reading.is_some() {
                let share = (candidate.probability / total).max(f64::from(f32::MIN_POSITIVE));
                entrants.push(Entrant { rank, share, candidate });
            } else {
                others.push(candidate);
            }
        }
    }
    (entrants, others)
}

/// What a program writes on each surveyed row.
struct Conduct {
    columns: Vec<usize>,
    outputs: Vec<Option<String>>,
    comparisons: Vec<Comparison>,
    size: usize,
}

/// The rows as they look in some columns. Programs mostly agree, so each output is compared once.
struct Comparer {
    standard: Standard,
    exceptions: Vec<usize>,
    rows: Vec<RowLook>,
    known: FxHashMap<(usize, u64), Comparison>,
}

pub struct Clerk<'a> {
    pub request: &'a Request<'a>,
    pub survey: &'a [Surveyed<'a>],
    /// All the column's rows without outputs.
    pub rows: usize,
}

/// The examples that a program's rule stands on.
pub fn ordinary<'a>(examples: &[Labelled<'a>], exceptions: &[usize]) -> Vec<Labelled<'a>> {
    let kept = examples.iter().enumerate().filter(|(index, _)| !exceptions.contains(index));
    kept.take(bounds::WORKING_EXAMPLES).map(|(_, example)| *example).collect()
}

/// The columns that a program reads. For one that reads none, the first few.
pub fn columns_in_use(expr: &Expr, width: usize) -> Vec<usize> {
    let columns = expr.columns(width);
    if columns.is_empty() { (0..width.min(bounds::PAIRED_COLUMNS)).collect() } else { columns }
}

fn encoded(cells: &[&str], columns: &[usize], output: &str) -> Example {
    let starts = columns
        .iter()
        .take(bounds::ENCODED_COLUMNS)
        .map(|&column| &cells[column][..cells[column].floor_char_boundary(bounds::ENCODED_BYTES)]);
    encodable(&starts.collect::<Vec<_>>().join("\t"), output)
}

fn distinct(values: impl Iterator<Item = u64>) -> usize {
    let mut values: Vec<u64> = values.collect();
    values.sort_unstable();
    values.dedup();
    values.len()
}

fn outline_of(text: &str) -> u64 {
    outline(OwnedText::new(&text[..text.floor_char_boundary(bounds::COMPARED_CHARACTERS)]).view().keys)
}

impl Clerk<'_> {
    /// Of entrants that write the same on the whole survey, only the first stays, with their shares together.
    pub fn hearing(&self, entrants: &mut Vec<Entrant>) -> Timed<Hearing> {
        let mut comparers = Vec::new();
        let mut conducts: Vec<Conduct> = Vec::new();
        let all = entrants
            .iter()
            .map(|entrant| self.conduct(&entrant.candidate, &mut comparers))
            .collect::<Timed<Vec<_>>>()?;
        for (entrant, conduct) in std::mem::take(entrants).into_iter().zip(all) {
            let is_alike = |index: &usize| {
                conducts[*index].outputs == conduct.outputs
                    && entrants[*index].candidate.exceptions == entrant.candidate.exceptions
            };
            match (0..conducts.len()).find(is_alike).filter(|_| !self.survey.is_empty()) {
                Some(index) => entrants[index].share += entrant.share,
                None => {
                    conducts.push(conduct);
                    entrants.push(entrant);
                }
            }
        }
        let column = self.column_signs(entrants);
        let mut dossiers = Vec::new();
        for (entrant, conduct) in entrants.iter().zip(&conducts) {
            let mut signs = column.clone();
            self.tell_program(entrant, conduct, &mut signs);
            entrant.tell_cost(entrants, &mut signs);
            self.tell_conduct(conduct, &mut signs);
            self.tell_rivalry(conduct, entrants, &conducts, &mut signs);
            self.tell_exceptions(&entrant.candidate, conduct, &mut signs);
            let reading = entrant.reading();
            dossiers.push(Dossier {
                signs: signs.into_iter().map(Sign::id).collect(),
                facts: reading.facts.clone(),
                root: reading.root.clone(),
                written: self.written(conduct),
                log_probability: entrant.share.ln() as f32,
            });
        }
        let examples = self.request.examples.iter().take(bounds::JUDGED_EXAMPLES);
        Ok(Hearing {
            examples: examples.map(|(cells, output)| encoded(cells, &conducts[0].columns, output)).collect(),
            dossiers,
        })
    }

    fn conduct(&self, candidate: &Candidate, comparers: &mut Vec<Comparer>) -> Timed<Conduct> {
        let mut keys = Keys::default();
        let columns = columns_in_use(&candidate.expr, self.request.examples[0].0.len());
        let suits =
            |comparer: &Comparer| comparer.standard.columns == columns && comparer.exceptions == candidate.exceptions;
        let place = comparers.iter().position(suits).unwrap_or(comparers.len());
        if place == comparers.len() {
            comparers.push(Comparer {
                standard: Standard::new(&ordinary(self.request.examples, &candidate.exceptions), columns.clone()),
                exceptions: candidate.exceptions.clone(),
                rows: self.survey.iter().map(|row| RowLook::of(&row.cells, &columns, &mut keys)).collect(),
                known: FxHashMap::default(),
            });
        }
        let Comparer { standard, rows, known, .. } = &mut comparers[place];
        let (mut machine, code) = (Machine::default(), Code::of(&candidate.expr));
        let mut conduct = Conduct {
            columns,
            outputs: Vec::new(),
            comparisons: Vec::new(),
            size: candidate.expr.rule().nodes().count(),
        };
        for (index, row) in self.survey.iter().enumerate() {
            self.request.budget.check()?;
            let output = machine.output(&code, Scope::row(&row.cells));
            let compare = || standard.compare(&rows[index], output.as_deref(), &mut keys);
            conduct.comparisons.push(*known.entry((index, digest(&output))).or_insert_with(compare));
            conduct.outputs.push(output);
        }
        Ok(conduct)
    }

    fn weight(&self, mut counts: impl FnMut(usize) -> bool) -> f64 {
        (0..self.survey.len()).filter(|&row| counts(row)).fold(0.0, |sum, row| sum + self.survey[row].weight)
    }

    fn part(&self, counts: impl FnMut(usize) -> bool) -> f64 {
        self.weight(counts) / self.weight(|_| true)
    }

    fn column_signs(&self, entrants: &[Entrant]) -> Vec<Sign> {
        let outputs = || self.request.examples.iter().take(bounds::WORKING_EXAMPLES).map(|example| example.1);
        vec![
            Sign::Examples(Amount(self.request.examples.len())),
            Sign::Rows(UpTo((2 * self.rows + 1).ilog2() as usize)),
            Sign::Columns(Amount(self.request.examples[0].0.len())),
            Sign::ExampleOutputs(Amount(distinct(outputs().map(digest)))),
            Sign::ExampleOutlines(UpTo(distinct(outputs().map(outline_of)))),
            Sign::ShortestOutput(Amount(outputs().map(str::len).min().unwrap_or(0))),
            Sign::Rivals(Amount(entrants.len())),
            Sign::HasSuspect(entrants.iter().any(|entrant| !entrant.candidate.exceptions.is_empty())),
        ]
    }

    fn tell_program(&self, entrant: &Entrant, conduct: &Conduct, signs: &mut Vec<Sign>) {
        let (cells, output) = self.request.examples[0];
        let (mut conditions, mut entries, mut spelled) = (0, 0, Vec::new());
        for node in entrant.candidate.expr.nodes() {
            match node {
                Node::Text(Expr::If(..)) => conditions += 1,
                Node::Text(Expr::Lookup(_, table)) => entries += table.len(),
                Node::Text(Expr::ConstStr(text)) => {
                    spelled.extend(text.chars().take(bounds::COMPARED_CHARACTERS).filter(|c| c.is_alphanumeric()))
                }
                _ => {}
            }
        }
        let words = cells
            .iter()
            .take(bounds::COLUMNS)
            .flat_map(|cell| cell.split(|c: char| !c.is_alphanumeric()).take(bounds::SCANNED_WORDS));
        let edges: Vec<char> =
            words.flat_map(|word| [word.chars().next(), word.chars().next_back()]).flatten().collect();
        let from_edges = spelled.iter().filter(|c| edges.iter().any(|edge| edge.eq_ignore_ascii_case(c))).count();
        signs.extend([
            Sign::Rank(UpTo(entrant.rank)),
            Sign::Share(Part(entrant.share)),
            Sign::Halvings(Amount(-entrant.candidate.probability.log2().clamp(-64.0, 0.0) as usize)),
            Sign::Size(Amount(conduct.size)),
            Sign::Conditions(UpTo(conditions)),
            Sign::Entries(Amount(entries)),
            Sign::SpareExamples(Amount(self.request.examples.len().saturating_sub(conditions + entries.max(1)))),
            Sign::ReadColumns(UpTo(entrant.candidate.expr.columns(cells.len()).len())),
            Sign::Spelled(Amount(spelled.len())),
            Sign::SpelledFromEdges(Part(from_edges as f64 / spelled.len() as f64)),
            Sign::SpelledShare(Part(
                spelled.len() as f64 / output.chars().filter(|c| c.is_alphanumeric()).count() as f64,
            )),
        ]);
    }

    fn odd_outputs(&self, conduct: &Conduct) -> f64 {
        self.part(|row| conduct.comparisons[row].oddities().any(Oddity::is_of_output))
    }

    /// Each outline of the outputs, with a row that has it and the weight of all that do. The commonest come first.
    fn outlines(&self, conduct: &Conduct) -> Vec<(usize, f64)> {
        let mut groups = FxHashMap::<u64, (usize, f64)>::default();
        for (row, comparison) in conduct.comparisons.iter().enumerate() {
            groups.entry(comparison.output_outline).or_insert((row, 0.0)).1 += self.survey[row].weight;
        }
        let mut outlines: Vec<(usize, f64)> = groups.into_values().collect();
        outlines.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        outlines
    }

    fn tell_conduct(&self, conduct: &Conduct, signs: &mut Vec<Sign>) {
        let all = &conduct.comparisons;
        let is_familiar = |row: usize| !all[row].has(Oddity::NewRow);
        for &oddity in Oddity::VARIANTS {
            signs.push(Sign::Odd((oddity, Part(self.part(|row| all[row].has(oddity))))));
            let among =
                Presence::of(self.weight(|row| is_familiar(row) && all[row].has(oddity)), self.weight(is_familiar));
            signs.push(Sign::OddAmongFamiliar((oddity, among)));
        }
        let outlines = self.outlines(conduct);
        let most = |of: fn(&Comparison) -> f64| Part(all.iter().map(of).fold(f64::NAN, f64::max));
        signs.extend([
            Sign::AnyOddOutput(Part(self.odd_outputs(conduct))),
            Sign::Distinct(Part(distinct(conduct.outputs.iter().map(digest)) as f64 / all.len() as f64)),
            Sign::Outlines(Amount(outlines.len())),
            Sign::CommonestOutline(Part(outlines.first().map_or(0.0, |first| first.1) / self.weight(|_| true))),
            Sign::StrangestRow(most(|comparison| comparison.row_strangeness)),
            Sign::StrangestOutput(most(|comparison| comparison.output_strangeness)),
        ]);
    }

    fn tell_rivalry(&self, own: &Conduct, entrants: &[Entrant], conducts: &[Conduct], signs: &mut Vec<Sign>) {
        let unlike = |other: &Conduct| self.part(|row| other.outputs[row] != own.outputs[row]);
        let undefined = |conduct: &Conduct| self.part(|row| conduct.outputs[row].is_none());
        let least = |of: &dyn Fn(&Conduct) -> f64| conducts.iter().map(of).fold(1.0, f64::min);
        let shares: f64 = entrants.iter().map(|entrant| entrant.share).sum();
        let dissent: f64 = entrants.iter().zip(conducts).map(|(entrant, other)| entrant.share * unlike(other)).sum();
        let as_many = || conducts.iter().filter(|other| other.columns.len() == own.columns.len());
        signs.extend([
            Sign::OtherColumns((
                as_many().any(|other| other.columns < own.columns),
                as_many().any(|other| other.columns > own.columns),
            )),
            Sign::ExtraSize(Amount(own.size - conducts.iter().map(|other| other.size).min().unwrap_or(0))),
            Sign::UnlikeTheFirst(Part(unlike(&conducts[0]))),
            Sign::MeanDissent(Part(dissent / shares)),
            Sign::ExtraOdd(Part(self.odd_outputs(own) - least(&|other| self.odd_outputs(other)))),
            Sign::ExtraUndefined(Part(undefined(own) - least(&undefined))),
        ]);
    }

    fn tell_exceptions(&self, candidate: &Candidate, conduct: &Conduct, signs: &mut Vec<Sign>) {
        signs.push(Sign::Exceptions(UpTo(candidate.exceptions.len())));
        let Some(&index) = candidate.exceptions.first() else { return };
        let examples = self.request.examples;
        let (cells, typed) = examples[index];
        let expected = Machine::default().value(candidate.expr.rule(), Scope::row(cells)).unwrap_or_default();
        let shown = Standard::new(&ordinary(examples, &candidate.exceptions), conduct.columns.clone()).examples;
        let own = RowLook::of(cells, &conduct.columns, &mut Keys::default());
        let is_usual = |output: &str| shown.iter().any(|(_, look)| look.outline == outline_of(output));
        let slip = classify(typed, &expected);
        let scraps = own.scraps(typed).cmp(&own.scraps(&expected));
        signs.extend([
            Sign::Slip(slip),
            Sign::SlipAgainst((slip, UpTo(shown.len()))),
            Sign::SlipLength(Amount(expected.len())),
            Sign::SlipRowFamiliar(shown.iter().any(|(row, _)| row.outline == own.outline)),
            Sign::SlipOutlines((is_usual(typed), is_usual(&expected))),
            Sign::SlipScraps((scraps.is_gt(), scraps.is_lt())),
            Sign::SlipPlace((index == 0, index + 1 == examples.len())),
        ]);
    }

    /// A row of the commonest outline of output, and one of the rarest.
    fn written(&self, conduct: &Conduct) -> Vec<Example> {
        let outlines = self.outlines(conduct);
        let rows = outlines.first().into_iter().chain(outlines.get(1..).and_then(<[_]>::last));
        let read = |&(row, _): &(usize, f64)| {
            encoded(&self.survey[row].cells, &conduct.columns, conduct.outputs[row].as_deref().unwrap_or_default())
        };
        let (cells, output) = self.request.examples[0];
        if outlines.is_empty() { vec![encoded(cells, &conduct.columns, output)] } else { rows.map(read).collect() }
    }
}
