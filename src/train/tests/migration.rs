//! What weights of each format computed when that format was released, to show a misreading.

use candle_core::{Device, Tensor};

use crate::features::GRAMMAR;
use crate::features::derivation::{self, Naming};
use crate::features::facts::{Fact, Facts};
use crate::features::parameters::Glue;
use crate::features::ranking::{ColumnKind, Feature, Oddity, Slip};
use crate::features::rules::Rule;
use crate::features::values::{Amount, Share, UpTo};
use crate::lang::{Case, Expr, Notation, Number, Operator};
use crate::model::case::{Case as Trial, Measures, Rival, Setting};
use crate::model::doubter::Doubter;
use crate::model::encoder::encodable;
use crate::model::judge::Judge;
use crate::model::network::Network;
use crate::model::r3nn::{Expansion, Query, R3nn};
use crate::model::reader::{Glance, Look, Page};
use crate::model::tree::Tree;
use crate::model::weights::Weights;
use crate::old::OldJudge;
use crate::old::ranker::{CandidateFeatures, RankerInput};
use crate::old::selector::RuleFeatures;
use crate::paper::grammar as paper;
use crate::paper::sampler::Sampler;

fn folder() -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

fn fixture(name: &str) -> Weights {
    Weights::read(&folder().join(name)).unwrap()
}

fn opened(weights: Weights) -> (Network, OldJudge, Doubter) {
    let (network, (judge, doubter)) = weights
        .into_networks(&GRAMMAR, &Device::Cpu, |store, config, ops| {
            Ok((OldJudge::new(store, config, ops)?, Doubter::new(store, config, &GRAMMAR, ops)?))
        })
        .unwrap();
    (network, judge, doubter)
}

fn facts(list: &[Fact]) -> Facts {
    let mut facts = Facts::default();
    list.iter().for_each(|&fact| facts.add(fact));
    facts
}

/// The scores of three first pieces.
fn scores(weights: Weights) -> Vec<f32> {
    let network: Network = if weights.config.ranker > 0 {
        opened(weights).0
    } else {
        weights.into_network(&GRAMMAR, &Device::Cpu).unwrap()
    };
    let mut tree = Tree::default();
    let plain = facts(&[Fact::BranchPieces(UpTo(3)), Fact::Examples(Amount(1))]);
    tree.expand(&GRAMMAR, 0, Rule::Plain.id(), Some(plain.shared()));
    let stretch = [Fact::Case(Case::Title), Fact::Defined(Share::AllOfMany), Fact::OutputKinds(Share::ThirdFifth)];
    let choices = [
        (Rule::SubStr, facts(&stretch)),
        (Rule::ConstStr, facts(&[Fact::Text(Glue::of(", ")), Fact::Uses(Rule::Of(crate::lang::Op::Round))])),
        (Rule::LookedUp, facts(&[])),
    ];
    let expansions = choices.iter().map(|(rule, facts)| Expansion {
        place: 1,
        rule: rule.id(),
        facts: facts.ids(),
        glances: [None; 2],
    });
    let query = Query { task: 0, tree: &tree, expansions: expansions.collect() };
    let encoding = network.encode(&[&[encodable("Mira Holt", "Holt, M.")]]).unwrap();
    network.decoder.scores(network.ops, &encoding, None, &[query]).unwrap().flatten_all().unwrap().to_vec1().unwrap()
}

#[track_caller]
fn assert_close(found: &[f32], recorded: [f32; 3]) {
    let tolerance = 1e-3 * recorded.iter().map(|value| value.abs()).fold(0.0, f32::max).min(1.0);
    assert!(found.len() == 3 && found.iter().zip(recorded).all(|(a, b)| (a - b).abs() < tolerance), "{found:?}");
}

const RELEASED_SCORES: [f32; 3] = [-2.157_293_6, 6.794_246, -4.901_752];

#[test]
fn the_first_product_model_scores_as_it_did() {
    assert_close(&scores(fixture("product-1-released.safetensors")), RELEASED_SCORES);
}

#[test]
fn weights_keep_their_meaning_when_they_are_saved_in_format_2() {
    let old = || fixture("product-1-released.safetensors");
    for weights in [old(), old().aligned_with(&GRAMMAR).unwrap()] {
        assert_close(&scores(Weights::parse(&weights.to_bytes().unwrap()).unwrap()), RELEASED_SCORES);
    }
}

#[test]
fn a_model_of_format_2_scores_ranks_and_doubts_as_it_did() {
    let saved = || fixture("weights/product-2.safetensors");
    assert_close(&scores(saved()), [-7.652_585e-5, -3.981_305e-4, 6.935_716e-4]);

    let (network, OldJudge { ranker, .. }, doubter) = opened(saved());
    let features =
        [Feature::Rank(UpTo(1)), Feature::Slip(Slip::Swapped), Feature::Has(Oddity::Untidy)].map(Feature::id);
    let candidate = CandidateFeatures {
        tree: Default::default(),
        features: features.to_vec(),
        facts: facts(&[Fact::Case(Case::Title)]).ids().to_vec(),
        root: vec![0.25; saved().config.width],
        written: vec![encodable("Jon Pike", "Pike, J.")],
        log_probability: 0.0,
    };
    let input = RankerInput { examples: vec![encodable("Mira Holt", "Holt, M.")], candidates: vec![candidate] };
    let numbers = |rows: candle_core::Result<Tensor>| rows.unwrap().flatten_all().unwrap().to_vec1().unwrap();
    assert_close(&numbers(ranker.score(network.ops, &[&input])), [0.285_716, 1.194_159, 0.102_858]);
    assert_close(&numbers(doubter.score(features.chunks(1))), [0.970_81, 0.915_23, 1.038_685]);
}

#[test]
fn a_selector_of_format_2_weighs_rules_as_it_did() {
    let (network, judge, _) = opened(fixture("weights/all-parts-2.safetensors"));
    let rules = [Feature::Slip(Slip::Swapped), Feature::Has(Oddity::Untidy)].map(|feature| RuleFeatures {
        features: vec![feature.id()],
        facts: facts(&[Fact::Case(Case::Title)]).ids().to_vec(),
        prior: 0.0,
    });
    let outputs = judge.selector.unwrap().score(network.ops, &rules).unwrap().flatten_all().unwrap();
    assert_close(&outputs.to_vec1().unwrap()[..3], [2.930_434, 2.433_587, 3.287_733]);
}

#[test]
fn a_reader_and_a_rankers_tree_of_format_2_read_as_they_did() {
    let (network, judge, _) = opened(fixture("weights/all-parts-2.safetensors"));
    let mut page = Page::default();
    let first = page.add_text(b"Mira Holt, 42");
    page.glances.push(Glance { look: Look::RightEnd, sides: [vec![first + 4], vec![first + 9, first + 13]] });
    let read = network.reader.as_ref().unwrap().read_all(network.ops, &[&page]).unwrap().unwrap();

    let mut tree = Tree::default();
    tree.expand(&GRAMMAR, 0, Rule::Plain.id(), Some(facts(&[Fact::Case(Case::Title)]).shared()));
    tree.expand(&GRAMMAR, 1, Rule::End.id(), None);
    let examples = vec![encodable("Mira Holt", "Holt, M.")];
    let candidate = CandidateFeatures {
        tree: tree.into(),
        features: Vec::new(),
        facts: Vec::new(),
        root: vec![0.25; 2],
        written: examples.clone(),
        log_probability: 0.0,
    };
    let input = RankerInput { examples, candidates: vec![candidate] };
    let ranked = judge.ranker.score(network.ops, &[&input]).unwrap();

    let found = [read, ranked].map(|rows| rows.flatten_all().unwrap().to_vec1::<f32>().unwrap()[..3].to_vec());
    let text = std::fs::read_to_string(folder().join("weights/all-parts-2.json")).unwrap();
    let recorded: [[f32; 3]; 2] = serde_json::from_str(&text).unwrap();
    found.iter().zip(recorded).for_each(|(found, recorded)| assert_close(found, recorded));
}

#[test]
fn a_judge_of_format_2_prices_weighs_and_doubts_as_it_did() {
    let (_, (judge, doubter)): (Network, _) = fixture("weights/judge-2.safetensors")
        .into_networks(&GRAMMAR, &Device::Cpu, |store, config, ops| {
            Ok((Judge::new(store, config, &GRAMMAR, ops)?, Doubter::new(store, config, &GRAMMAR, ops)?))
        })
        .unwrap();
    let amount = |column| Number::Amount(Expr::Cell(column).into(), Notation::Point);
    let rules = [Operator::Times, Operator::Minus].map(|operator| amount(0).with(operator, amount(1)));
    let rules = rules.map(|number| Expr::Number(number, Default::default())).into_iter().chain([Expr::Cell(1)]);
    let features =
        [Feature::Rank(UpTo(1)), Feature::Slip(Slip::Swapped), Feature::Has(Oddity::Untidy)].map(Feature::id);
    let rival = |(rule, feature): (Expr, u16)| Rival {
        derivations: vec![derivation::of(&rule, &[0, 1].map(Naming::of_own))],
        evidence: 9.0,
        measures: Measures { log_share: -1.0, saved: 3.0, behind: -2.0, changed: 4.0 },
        features: vec![feature],
        facts: facts(&[Fact::Case(Case::Title)]).ids().to_vec(),
    };
    let columns = [ColumnKind::Amount, ColumnKind::Date].map(|kind| vec![Fact::ColumnIs(kind).id()]);
    let setting = Setting { facts: vec![Fact::OutputsAre(ColumnKind::Percent).id()], tables: vec![columns.into()] };
    let case = Trial {
        setting,
        features: vec![Feature::Examples(Amount(2)).id()],
        rivals: rules.zip(features).map(rival).collect(),
    };

    let prices = judge.log_probabilities(&case).unwrap();
    let outputs = judge.score(&[(&case, &prices)]).unwrap().flatten_all().unwrap().to_vec1::<f32>().unwrap();
    let doubts = doubter.score(features.chunks(1)).unwrap().to_vec1().unwrap();
    assert_close(&Vec::from_iter(prices.iter().map(|price| price - prices[2])), [-32.3005, -32.39985, 0.0]);
    assert_close(&outputs[..3], [-1.878_393, 0.063_338, -0.785_629]);
    assert_close(&doubts, [-0.017_148, -0.019_626, -0.017_732]);
}

#[test]
fn a_fact_that_the_weights_lack_adds_nothing() {
    let mut weights = fixture("product-1-released.safetensors");
    weights.vocabulary.facts.iter_mut().find(|kind| kind.name == "Text").unwrap().name = "Forgotten".into();
    let found = scores(weights);
    assert!((found[1] - RELEASED_SCORES[1]).abs() > 0.01, "{found:?}");
    assert_close(&[found[0], RELEASED_SCORES[1], found[2]], RELEASED_SCORES);
}

#[test]
fn the_first_paper_model_samples_as_it_did() {
    let network = fixture("weights/paper-1.safetensors").into_network(&paper::GRAMMAR, &Device::Cpu).unwrap();
    let sampler = Sampler::new(&network, &[encodable("a@b", "@")], 0).unwrap();
    let samples = sampler.samples(0..3, &Default::default()).unwrap();
    let logs: Vec<f32> = samples.iter().map(|sample| sample.probability.ln() as f32).collect();
    assert_close(&logs, [9.578_558e-12, 1.146_663_3e-14, 8.263_742e-17].map(f32::ln));
}

#[test]
fn a_tensor_that_the_architecture_does_not_use_is_refused() {
    let mut weights = fixture("weights/product-1.safetensors");
    weights.tensors.insert("stowaway".into(), (vec![1], vec![0.5]));
    let reopened = Weights::parse(&weights.to_bytes().unwrap()).unwrap();
    let error = reopened.into_network::<R3nn>(&GRAMMAR, &Device::Cpu).err().unwrap();
    assert!(error.to_string().contains("does not use the tensor `stowaway`"), "{error}");
}
