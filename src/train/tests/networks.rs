use candle_core::{Device, Tensor};

use crate::api::options::Loaded;
use crate::fill::job::Networks;
use crate::model::config::{ConditionerKind, Config, DecoderKind, EncoderKind, Site};
use crate::model::ops::{Ops, vector};
use crate::model::r3nn::Query;
use crate::model::tree::Tree;
use crate::paper::decoder::Decoder;
use crate::paper::grammar as paper;
use crate::paper::io2seq::Brackets;
use crate::train::curriculum::{Curriculum, GrammarKind};
use crate::train::judge_loss::{of_prices, of_verdicts};
use crate::train::learner::Learner;
use crate::train::lesson::{Lesson, loss};
use crate::train::plays::rounds;
use crate::train::round::Round;
use crate::train::variables::{Tensors, Variables};

fn small(grammar: GrammarKind) -> Config {
    Config {
        hidden: 8,
        encoding: 32,
        width: 24,
        correction: 0,
        reader: if grammar == GrammarKind::Product { 8 } else { 0 },
        conditioning: vec![Site::Pre],
        ..grammar.default_config()
    }
}

/// Every option of the architecture at least once.
fn variants() -> Vec<(GrammarKind, Config)> {
    use EncoderKind::*;
    let base = || Config { conditioning: vec![Site::Post], ..small(GrammarKind::Paper) };
    let everywhere = vec![Site::Pre, Site::Root, Site::Post];
    let mut configs = [Lstm, CrossCorrelation, Diffused, LstmSum, AugmentedDiffused]
        .map(|encoder| Config { encoder, ..base() })
        .to_vec();
    configs.extend([
        Config { conditioning: vec![Site::Pre], ..base() },
        Config { conditioning: vec![Site::Root], ..base() },
        Config { conditioning: everywhere.clone(), layers: 2, ..base() },
        Config { conditioning: everywhere, conditioner: ConditionerKind::Lstm, ..base() },
        Config { leaf_lstm: false, ..base() },
        Config { decoder: DecoderKind::Io2seq, ..base() },
    ]);
    configs
        .into_iter()
        .map(|config| (GrammarKind::Paper, config))
        .chain([(GrammarKind::Product, small(GrammarKind::Product))])
        .collect()
}

fn learner(grammar: GrammarKind, config: &Config, ops: Ops, device: Device) -> Learner {
    Learner::new(config, grammar, Variables::new(device, 7, Tensors::new()), ops).unwrap()
}

fn lessons(grammar: GrammarKind, count: usize) -> Vec<Lesson> {
    Curriculum::new(grammar, 3, count, &[]).validation(count)
}

fn gradients(learner: &Learner, lessons: &[Lesson]) -> (f32, Vec<(String, Vec<f32>)>) {
    let loss = loss(&learner.network, &lessons.iter().collect::<Vec<_>>()).unwrap();
    let store = loss.surrogate.backward().unwrap();
    let of = |(name, var): (&str, &candle_core::Var)| {
        let gradient = store.get(var).unwrap_or_else(|| panic!("{name} has no gradient"));
        (name.to_owned(), gradient.flatten_all().unwrap().to_vec1::<f32>().unwrap())
    };
    (loss.mean, learner.variables.iter().map(of).collect())
}

fn assert_close(what: &str, found: &[f32], expected: &[f32]) {
    let norm = |values: &mut dyn Iterator<Item = f32>| values.map(|value| value * value).sum::<f32>().sqrt();
    let (gap, size) = (norm(&mut found.iter().zip(expected).map(|(a, b)| a - b)), norm(&mut expected.iter().copied()));
    assert!(found.len() == expected.len() && size > 0.0 && gap <= 5e-3 * size, "{what}: off by {gap} of {size}");
}

fn assert_agree(device: &Device) {
    for (grammar, config) in variants() {
        let lessons = lessons(grammar, 3);
        let fused = gradients(&learner(grammar, &config, Ops::Fused, Device::Cpu), &lessons);
        let stock = gradients(&learner(grammar, &config, Ops::Stock, device.clone()), &lessons);
        assert_close("the loss", &[fused.0], &[stock.0]);
        for ((name, fused), (_, stock)) in fused.1.iter().zip(&stock.1) {
            assert_close(&format!("{name} of {config:?}"), fused, stock);
        }
    }
}

fn played() -> Vec<Round> {
    let model = crate::Model::embedded(crate::Device::Cpu).unwrap();
    let Loaded::Product(search, Some(bench)) = &*model.loaded else { panic!("the embedded model has a judge") };
    let networks = Networks { search, judge: &*bench.judge, doubter: &bench.doubter };
    (0..4).flat_map(|seed| rounds(&mut fastrand::Rng::with_seed(seed), networks, &[], &[])).collect()
}

/// Of the weights of the price, the correction and the doubts. Each loss may change only its own.
fn judge_gradients(ops: Ops, rounds: Vec<Round>) -> Vec<(String, Vec<f32>)> {
    let config = Config { correction: 32, ..GrammarKind::Product.default_config() };
    let learner = learner(GrammarKind::Product, &config, ops, Device::Cpu);
    let (judge, doubter) = learner.bench.as_ref().unwrap();
    let solved: Vec<&Round> = rounds.iter().filter(|round| round.truths.iter().any(|truth| truth.is_right)).collect();
    let of_prices = of_prices(judge.pricer.as_ref().unwrap(), &solved).unwrap();
    let of_verdicts = of_verdicts(judge, doubter, &Vec::from_iter(&learner.priced(rounds).unwrap()), Some(1)).unwrap();
    let mut gradients = Vec::new();
    for (loss, parts) in [(of_prices, &["price."][..]), (of_verdicts, &["correction.", "doubts."])] {
        let store = loss.surrogate.backward().unwrap();
        for (name, var) in learner.variables.iter() {
            assert_eq!(store.get(var).is_some(), parts.iter().any(|part| name.starts_with(part)), "{name}");
            gradients
                .extend(store.get(var).map(|own| (name.to_owned(), own.flatten_all().unwrap().to_vec1().unwrap())));
        }
    }
    gradients
}

#[test]
fn every_weight_of_the_judge_gets_the_same_nonzero_gradient_too() {
    let saved = postcard::to_stdvec(&played()).unwrap();
    let [fused, stock] =
        [Ops::Fused, Ops::Stock].map(|ops| judge_gradients(ops, postcard::from_bytes(&saved).unwrap()));
    for ((name, fused), (_, stock)) in fused.iter().zip(stock) {
        assert_close(name, fused, &stock);
    }
}

#[test]
fn the_prices_of_all_the_rules_of_one_step_add_up_to_one() {
    use crate::features::derivation::{self, Naming};
    use crate::model::case::Setting;
    let model = learner(GrammarKind::Product, &GrammarKind::Product.default_config(), Ops::Fused, Device::Cpu);
    let pricer = model.bench.as_ref().unwrap().0.pricer.as_ref().unwrap();
    // A table that is cut into parts, with a rule for each cell and one for each other start of a text.
    let setting = Setting { facts: vec![3], tables: vec![(0..50).map(|column| vec![column]).collect()] };
    let cells = Vec::from_iter((0..50).map(Naming::of_own));
    let mut all = Vec::from_iter((0..50).map(|column| derivation::of(&crate::lang::Expr::Cell(column), &cells)));
    let (grammar, cell) = (GrammarKind::Product.grammar(), all[0].trees[0][0].rule);
    for &rule in grammar.rules_of(grammar.rule(cell).lhs).iter().filter(|&&rule| rule != cell) {
        let step = crate::model::case::Step { rule, parameters: Vec::new(), columns: Vec::new() };
        all.push(crate::model::case::Derivation { trees: vec![vec![step]], spelled: 0.0 });
    }
    let priced = pricer.price(&[&setting], &Vec::from_iter(all.iter().map(|derivation| (0, derivation)))).unwrap();
    let total: f32 = priced.log_probabilities.iter().map(|log| log.exp()).sum();
    assert!((total - 1.0).abs() < 1e-4, "{total}");
}

#[test]
fn every_weight_gets_the_same_nonzero_gradient_from_fused_and_stock_operations() {
    assert_agree(&Device::Cpu);
}

#[test]
#[ignore = "needs an NVIDIA GPU: cargo test --release --features cuda -- --ignored cuda"]
fn cuda_agrees_with_the_cpu() {
    assert_agree(&crate::Device::Cuda.open().unwrap());
}

#[test]
#[ignore = "needs an Apple GPU: cargo test --release --features metal -- --ignored metal"]
fn metal_agrees_with_the_cpu() {
    assert_agree(&crate::Device::Metal.open().unwrap());
}

#[test]
fn every_variant_learns_a_tiny_set() {
    for (grammar, config) in variants() {
        let (lessons, mut learner) = (lessons(grammar, 3), learner(grammar, &config, Ops::Fused, Device::Cpu));
        let batch: Vec<&Lesson> = lessons.iter().collect();
        let first = learner.validate(&lessons).unwrap().0;
        let learned = (1..=600).any(|step| {
            learner.step(&batch, step, 0.004).unwrap() < 0.1 * first && learner.validate(&lessons).unwrap().1 == 1.0
        });
        assert!(learned, "{config:?} ended at {:?}", learner.validate(&lessons));
    }
}

/// The paper's equations, one node at a time.
struct Recursive<'a> {
    weights: &'a Tensors,
    width: usize,
    tree: &'a Tree,
    encoding: &'a [f32],
}

impl Recursive<'_> {
    fn layer(weights: &[f32], x: &[f32], outputs: usize) -> Vec<f32> {
        let row = |input: usize| &weights[input * outputs..][..outputs];
        (0..outputs)
            .map(|out| row(x.len())[out] + x.iter().enumerate().map(|(i, x)| x * row(i)[out]).sum::<f32>())
            .collect()
    }

    fn named(&self, name: &str, x: &[f32]) -> Vec<f32> {
        Self::layer(&self.weights[name].1, x, self.weights[name].0[1])
    }

    fn tanh(values: impl IntoIterator<Item = f32>) -> Vec<f32> {
        values.into_iter().map(f32::tanh).collect()
    }

    fn up(&self, node: usize) -> Vec<f32> {
        let (width, node) = (self.width, &self.tree.nodes[node]);
        let Some((rule, first)) = node.expansion else {
            let symbol = &self.weights["r3nn.symbols"].1[usize::from(node.symbol) * width..][..width];
            let parts =
                self.named("r3nn.pre.first", symbol).into_iter().zip(self.named("r3nn.pre.encoding", self.encoding));
            return Self::tanh(self.named("r3nn.pre.second", &Self::tanh(parts.map(|(a, b)| a + b))));
        };
        let offset: usize =
            paper::GRAMMAR.rules[..rule.into()].iter().map(|rule| (rule.rhs.len() * width + 1) * width).sum();
        let children: Vec<f32> =
            (0..paper::GRAMMAR.rule(rule).rhs.len()).flat_map(|child| self.up(first as usize + child)).collect();
        Self::tanh(Self::layer(&self.weights["r3nn.up"].1[offset..], &children, width))
    }

    fn down(&self, node: usize, vector: &[f32]) -> Vec<Vec<f32>> {
        let Some((rule, first)) = self.tree.nodes[node].expansion else { return vec![vector.to_vec()] };
        let offset: usize =
            paper::GRAMMAR.rules[..rule.into()].iter().map(|rule| (self.width + 1) * rule.rhs.len() * self.width).sum();
        let size = paper::GRAMMAR.rule(rule).rhs.len() * self.width;
        let children = Self::tanh(Self::layer(&self.weights["r3nn.down"].1[offset..], vector, size));
        children
            .chunks(self.width)
            .enumerate()
            .flat_map(|(child, vector)| self.down(first as usize + child, vector))
            .collect()
    }

    fn leaves(&self) -> Vec<Vec<f32>> {
        let (leaves, size) = (self.down(0, &self.up(0)), self.width / 2);
        let (mut out, sigmoid) = (vec![Vec::new(); leaves.len()], |x: f32| 1.0 / (1.0 + (-x).exp()));
        for direction in 0..2 {
            let (mut hidden, mut cell) = (vec![0.0; size], vec![0.0; size]);
            let recurrent = [
                &self.weights["r3nn.leaves.recurrent"].1[direction * 4 * size * size..][..4 * size * size],
                &vec![0.0; 4 * size],
            ]
            .concat();
            for at in (0..leaves.len()).map(|step| if direction == 0 { step } else { leaves.len() - 1 - step }) {
                let (input, earlier) =
                    (self.named("r3nn.leaves.input", &leaves[at]), Self::layer(&recurrent, &hidden, 4 * size));
                for unit in 0..size {
                    let [i, f, g, o] = [0, 1, 2, 3]
                        .map(|gate| input[(direction * 4 + gate) * size + unit] + earlier[gate * size + unit]);
                    cell[unit] = sigmoid(f) * cell[unit] + sigmoid(i) * g.tanh();
                    hidden[unit] = sigmoid(o) * cell[unit].tanh();
                }
                out[at].extend(&hidden);
            }
        }
        out
    }
}

#[test]
fn the_batched_r3nn_equals_a_plain_recursive_one() {
    let config = small(GrammarKind::Paper);
    let (lessons, learner) =
        (lessons(GrammarKind::Paper, 4), learner(GrammarKind::Paper, &config, Ops::Fused, Device::Cpu));
    let mut trees = Vec::new();
    for (task, lesson) in lessons.iter().enumerate() {
        let mut tree = Tree::default();
        for step in &lesson.moves {
            trees.push((task, tree.clone()));
            tree.expand(&paper::GRAMMAR, tree.leftmost(&paper::GRAMMAR).unwrap(), step.rule, None);
        }
    }
    let Decoder::R3nn(r3nn) = &learner.network.decoder else { unreachable!() };
    let encoding: Tensor =
        learner.network.encode(&lessons.iter().map(|l| &l.examples[..]).collect::<Vec<_>>()).unwrap();
    let batch: Vec<Query> = trees.iter().map(|(task, tree)| Query::unmasked(&paper::GRAMMAR, *task, tree)).collect();
    let batched =
        r3nn.scores(Ops::Fused, &encoding, None, &batch).unwrap().flatten_all().unwrap().to_vec1::<f32>().unwrap();

    let (weights, encodings, mut plain) =
        (learner.variables.tensors(false), encoding.to_vec2::<f32>().unwrap(), Vec::new());
    for query in &batch {
        let leaves =
            Recursive { weights: &weights, width: config.width, tree: query.tree, encoding: &encodings[query.task] }
                .leaves();
        for expansion in &query.expansions {
            let omega = &weights["r3nn.rules"].1[usize::from(expansion.rule) * config.width..];
            plain.push(leaves[expansion.place].iter().zip(omega).map(|(a, b)| a * b).sum());
        }
    }
    assert_close("the scores", &batched, &plain);
}

#[test]
fn the_fast_tanh_is_close_everywhere() {
    for x in (-2000..2000).map(|step| step as f32 / 100.0) {
        assert!((vector::tanh::<4>(x) - x.tanh()).abs() < 2e-5, "at {x}");
    }
}

#[test]
fn io2seq_reads_only_well_formed_trees() {
    let brackets = Brackets(&paper::GRAMMAR);
    for lesson in lessons(GrammarKind::Paper, 20) {
        let derivation: Vec<_> = lesson.moves.iter().map(|step| step.rule).collect();
        let mut symbols = brackets.write(&derivation);
        assert!(brackets.balanced(&symbols) && !brackets.balanced(&symbols[..symbols.len() - 1]));
        assert_eq!(brackets.read(&symbols), Some(derivation));
        symbols.remove(symbols.len() / 2);
        assert_eq!(brackets.read(&symbols), None);
    }
}
