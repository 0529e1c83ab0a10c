//! The weights file: safetensors, with the format version, grammar, architecture, vocabulary and recipe in its
//! metadata.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io::Read;
use std::path::Path;

use candle_core::{DType, Device, Tensor};
use candle_nn::VarBuilder;
use safetensors::{Dtype, SafeTensors};

use super::config::{Config, DecoderKind};
use super::layers::{Init, Store};
use super::network::{Decode, Network};
use super::ops::Ops;
use super::tree::Grammar;
use super::vocabulary::{Values, Vocabulary};
use crate::error::{Error, ErrorKind, Result, first_line};
use crate::limits::MAX_WEIGHTS_BYTES;

/// The version that this library writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 2;
/// A checkpoint holds the optimiser's state for each tensor, under its name behind these.
pub const MOMENTS: [&str; 2] = ["adam.mean.", "adam.square."];

/// The contents of a weights file.
pub struct Weights {
    pub grammar: String,
    pub config: Config,
    pub vocabulary: Vocabulary,
    /// How the weights were trained, as JSON.
    pub recipe: String,
    pub tensors: BTreeMap<String, Values>,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::BadModel,
        format!("the weights file is damaged or is not an nsps model: {}", first_line(cause)),
    )
}

impl Weights {
    pub fn read(path: &Path) -> Result<Self> {
        let size = std::fs::metadata(path).map_err(|error| Error::io(path, error))?;
        if !size.is_file() {
            return Err(Error::io(path, "not a regular file"));
        }
        crate::limits::check(
            "the weights file",
            size.len().try_into().unwrap_or(usize::MAX),
            MAX_WEIGHTS_BYTES,
            "bytes",
        )?;
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(size.len()).read_to_end(&mut bytes))
            .map_err(|error| Error::io(path, error))?;
        Self::parse(&bytes).map_err(|error| Error::new(error.kind(), format!("{}: {error}", path.display())))
    }

    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let (_, header) = SafeTensors::read_metadata(bytes).map_err(damaged)?;
        let field = |name: &str| {
            let value = header.metadata().as_ref().and_then(|metadata| metadata.get(name));
            value.map(String::as_str).ok_or_else(|| damaged(format!("its metadata has no `{name}`")))
        };
        let (named_grammar, architecture) = (field("grammar")?, field("architecture")?);
        let version = field("format_version")?.parse().unwrap_or(0);
        let (grammar, vocabulary) = match version {
            0 => return Err(damaged("its format version is not a version")),
            1 => Vocabulary::of_format_1(named_grammar).ok_or_else(|| unknown_grammar(named_grammar))?,
            FORMAT_VERSION => (named_grammar, field("vocabulary")?),
            _ => {
                let message = format!("weights format version {version} is newer than this library's {FORMAT_VERSION}");
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
        };
        let config: Config = serde_json::from_str(architecture).map_err(damaged)?;
        config.check().map_err(damaged)?;

        let tensors = read_tensors(bytes)?;
        let expected = match version {
            1 => checksum(&[], &tensors),
            _ => checksum(&[grammar, architecture, vocabulary, &outline(&tensors)], &tensors),
        };
        if field("checksum")? != expected {
            return Err(damaged("its checksum does not match"));
        }
        let vocabulary = serde_json::from_str(vocabulary).map_err(damaged)?;
        Ok(Self { grammar: grammar.to_owned(), config, vocabulary, recipe: field("recipe")?.to_owned(), tensors })
    }

    #[cfg(feature = "cli")]
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let architecture = serde_json::to_string(&self.config).map_err(damaged)?;
        let vocabulary = serde_json::to_string(&self.vocabulary).map_err(damaged)?;
        let checksum = checksum(&[&self.grammar, &architecture, &vocabulary, &outline(&self.tensors)], &self.tensors);
        let metadata = [
            ("format_version", FORMAT_VERSION.to_string()),
            ("grammar", self.grammar.clone()),
            ("architecture", architecture),
            ("vocabulary", vocabulary),
            ("recipe", self.recipe.clone()),
            ("checksum", checksum),
        ];
        let data: Vec<Vec<u8>> = self.tensors.values().map(|(_, values)| little_endian(values)).collect();
        let mut views = Vec::new();
        for ((name, (shape, _)), data) in self.tensors.iter().zip(&data) {
            views.push((name, safetensors::tensor::TensorView::new(Dtype::F32, shape.clone(), data).map_err(damaged)?));
        }
        let metadata = metadata.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
        safetensors::serialize(views, Some(metadata)).map_err(damaged)
    }

    /// The same weights, with their rows in the order of `grammar`.
    pub fn aligned_with(mut self, grammar: &Grammar) -> Result<Self> {
        if grammar.name != self.grammar {
            return Err(unknown_grammar(&self.grammar));
        }
        let wanted = Vocabulary::of(grammar);
        if wanted == self.vocabulary {
            return Ok(self);
        }
        if self.config.decoder != DecoderKind::R3nn {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "these io2seq weights write other symbols than the paper's",
            ));
        }
        for (name, tensor) in &mut self.tensors {
            self.vocabulary.translate(&wanted, without_moment(name), &self.config, tensor).map_err(damaged)?;
        }
        Ok(Self { vocabulary: wanted, ..self })
    }

    /// Puts the network on `device`, if the weights hold nothing else.
    pub fn into_network<D: Decode>(self, grammar: &'static Grammar, device: &Device) -> Result<Network<D>> {
        Ok(self.into_networks(grammar, device, |_, _, _| Ok(()))?.0)
    }

    /// Puts the network on `device`, and beside it what `others` makes of the remaining tensors.
    pub fn into_networks<D: Decode, T>(
        self,
        grammar: &'static Grammar,
        device: &Device,
        others: impl FnOnce(&mut dyn Store, &Config, Ops) -> candle_core::Result<T>,
    ) -> Result<(Network<D>, T)> {
        let trained = Vocabulary::rules_of(grammar).map(|rule| self.vocabulary.rules.contains(&rule)).collect();
        let weights = self.aligned_with(grammar)?;
        let mut unused = BTreeSet::new();
        let mut tensors = HashMap::new();
        for (name, (shape, values)) in weights.tensors {
            unused.insert(without_moment(&name).to_owned());
            tensors.insert(name, Tensor::from_vec(values, shape, device).map_err(damaged)?);
        }
        let mut store = FileStore { tensors: VarBuilder::from_tensors(tensors, DType::F32, device), unused };
        let mut network = Network::new(&mut store, &weights.config, grammar, Ops::best_for(device)).map_err(damaged)?;
        network.trained = trained;
        let others = others(&mut store, &weights.config, network.ops).map_err(damaged)?;
        match store.unused.first() {
            Some(name) => Err(damaged(format!("its architecture does not use the tensor `{name}`"))),
            None => Ok((network, others)),
        }
    }
}

fn unknown_grammar(name: &str) -> Error {
    let message = format!("the weights are for the grammar `{}`, which this library lacks", first_line(name));
    Error::new(ErrorKind::Unsupported, message)
}

fn without_moment(name: &str) -> &str {
    MOMENTS.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name)
}

fn read_tensors(bytes: &[u8]) -> Result<BTreeMap<String, Values>> {
    let mut tensors = BTreeMap::new();
    for (name, view) in SafeTensors::deserialize(bytes).map_err(damaged)?.iter() {
        let values: Vec<f32> = view.data().as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        if view.dtype() != Dtype::F32 || !values.iter().all(|value| value.is_finite()) {
            return Err(damaged(format!("`{name}` is not made of finite 32-bit floats")));
        }
        tensors.insert(name.to_owned(), (view.shape().to_vec(), values));
    }
    Ok(tensors)
}

/// A line for each tensor: its name and its sizes, with a space before each.
fn outline(tensors: &BTreeMap<String, Values>) -> String {
    let mut lines = String::new();
    for (name, (shape, _)) in tensors {
        lines += name;
        lines.extend(shape.iter().map(|size| format!(" {size}")));
        lines.push('\n');
    }
    lines
}

/// The CRC-32 of `texts`, and then of the tensors' bytes in the order of their names.
fn checksum(texts: &[&str], tensors: &BTreeMap<String, Values>) -> String {
    const BLOCK: usize = 4096;
    let mut hasher = crc32fast::Hasher::new();
    for text in texts {
        hasher.update(text.as_bytes());
    }
    for block in tensors.values().flat_map(|(_, values)| values.chunks(BLOCK)) {
        hasher.update(&little_endian(block));
    }
    format!("{:08x}", hasher.finalize())
}

fn little_endian(values: &[f32]) -> Vec<u8> {
    values.iter().map(|value| value.to_le_bytes()).collect::<Vec<_>>().into_flattened()
}

/// A file's tensors, and the names of those that the network has not asked for.
struct FileStore<'a> {
    tensors: VarBuilder<'a>,
    unused: BTreeSet<String>,
}

impl Store for FileStore<'_> {
    fn get(&mut self, name: &str, shape: &[usize], _: Init) -> candle_core::Result<Tensor> {
        self.unused.remove(name);
        self.tensors.get(shape, name)
    }

    fn device(&self) -> Device {
        self.tensors.device().clone()
    }
}
