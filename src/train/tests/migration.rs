//! What weights of each format computed when that format was released, to show a misreading.

use candle_core::{Device, Tensor};

use crate::features::GRAMMAR;
use crate::features::facts::{Fact, Facts};
use crate::features::parameters::Glue;
use crate::features::ranking::{Feature, Oddity, Slip};
use crate::features::rules::Rule;
use crate::features::values::{Amount, Share, UpTo};
use crate::lang::Case;
use crate::model::encoder::encodable;
use crate::model::network::Network;
use crate::model::r3nn::{Expansion, Query, R3nn};
use crate::model::ranker::{CandidateFeatures, RankerInput};
use crate::model::reader::{Glance, Look, Page};
use crate::model::selector::RuleFeatures;
use crate::model::tree::Tree;
use crate::model::weights::Weights;
use crate::paper::grammar as paper;
use crate::paper::sampler::Sampler;

fn folder() -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

fn fixture(name: &str) -> Weights {
    Weights::read(&folder().join(name)).unwrap()
}

fn facts(list: &[Fact]) -> Facts {
    let mut facts = Facts::default();
    list.iter().for_each(|&fact| facts.add(fact));
    facts
}

/// The scores of three first pieces.
fn scores(weights: Weights) -> Vec<f32> {
    let network: Network = weights.into_network(&GRAMMAR, &Device::Cpu).unwrap();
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
    let encoding = network.encoder.forward(network.ops, &[&[encodable("Mira Holt", "Holt, M.")]]).unwrap();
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

    let network: Network = saved().into_network(&GRAMMAR, &Device::Cpu).unwrap();
    let ranker = network.ranker.as_ref().unwrap();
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
    assert_close(&numbers(ranker.doubt(network.ops, features.chunks(1))), [0.970_81, 0.915_23, 1.038_685]);
}

#[test]
fn a_selector_of_format_2_weighs_rules_as_it_did() {
    let network: Network = fixture("weights/all-parts-2.safetensors").into_network(&GRAMMAR, &Device::Cpu).unwrap();
    let rules = [Feature::Slip(Slip::Swapped), Feature::Has(Oddity::Untidy)].map(|feature| RuleFeatures {
        features: vec![feature.id()],
        facts: facts(&[Fact::Case(Case::Title)]).ids().to_vec(),
        prior: 0.0,
    });
    let outputs = network.selector.unwrap().score(network.ops, &rules).unwrap().flatten_all().unwrap();
    assert_close(&outputs.to_vec1().unwrap()[..3], [2.930_434, 2.433_587, 3.287_733]);
}

#[test]
fn a_reader_and_a_rankers_tree_of_format_2_read_as_they_did() {
    let network: Network = fixture("weights/all-parts-2.safetensors").into_network(&GRAMMAR, &Device::Cpu).unwrap();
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
    let ranked = network.ranker.as_ref().unwrap().score(network.ops, &[&input]).unwrap();

    let found = [read, ranked].map(|rows| rows.flatten_all().unwrap().to_vec1::<f32>().unwrap()[..3].to_vec());
    let text = std::fs::read_to_string(folder().join("weights/all-parts-2.json")).unwrap();
    let recorded: [[f32; 3]; 2] = serde_json::from_str(&text).unwrap();
    found.iter().zip(recorded).for_each(|(found, recorded)| assert_close(found, recorded));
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
