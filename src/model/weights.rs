//! The weights file: safetensors, with the format version, grammar, architecture and recipe in its metadata.

use std::collections::{BTreeMap, HashMap};
use std::io::Read;
use std::path::Path;

use candle_core::{DType, Device, Tensor};
use candle_nn::VarBuilder;
use safetensors::{Dtype, SafeTensors};

use super::config::Config;
use super::layers::{Init, Store};
use super::network::{Decode, Network};
use super::ops::Ops;
use super::tree::Grammar;
use crate::error::{Error, ErrorKind, Result, first_line};
use crate::limits::MAX_WEIGHTS_BYTES;

/// The version that this library writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;

/// The contents of a weights file.
pub struct Weights {
    pub grammar: String,
    pub config: Config,
    /// How the weights were trained, as JSON.
    pub recipe: String,
    /// Each tensor's shape and values.
    pub tensors: BTreeMap<String, (Vec<usize>, Vec<f32>)>,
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
            value.ok_or_else(|| damaged(format!("its metadata has no `{name}`")))
        };
        match field("format_version")?.parse::<u32>() {
            Ok(FORMAT_VERSION) => {}
            Ok(newer) if newer > FORMAT_VERSION => {
                let message = format!("weights format version {newer} is newer than this library's {FORMAT_VERSION}");
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            _ => return Err(damaged("its format version is not a version")),
        }
        let config: Config = serde_json::from_str(field("architecture")?).map_err(damaged)?;
        config.check().map_err(damaged)?;

        let mut tensors = BTreeMap::new();
        for (name, view) in SafeTensors::deserialize(bytes).map_err(damaged)?.iter() {
            let values: Vec<f32> = view.data().as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
            if view.dtype() != Dtype::F32 || !values.iter().all(|value| value.is_finite()) {
                return Err(damaged(format!("`{name}` is not made of finite 32-bit floats")));
            }
            tensors.insert(name.to_owned(), (view.shape().to_vec(), values));
        }
        let weights = Self { grammar: field("grammar")?.clone(), config, recipe: field("recipe")?.clone(), tensors };
        if *field("checksum")? != weights.checksum() {
            return Err(damaged("its checksum does not match"));
        }
        Ok(weights)
    }

    /// The CRC-32 of the tensors' bytes, in the order of their names.
    fn checksum(&self) -> String {
        let mut hasher = crc32fast::Hasher::new();
        for block in self.tensors.values().flat_map(|(_, values)| values.chunks(4096)) {
            hasher.update(&little_endian(block));
        }
        format!("{:08x}", hasher.finalize())
    }

    #[cfg(feature = "cli")]
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let metadata = [
            ("format_version", FORMAT_VERSION.to_string()),
            ("grammar", self.grammar.clone()),
            ("architecture", serde_json::to_string(&self.config).map_err(damaged)?),
            ("recipe", self.recipe.clone()),
            ("checksum", self.checksum()),
        ];
        let data: Vec<Vec<u8>> = self.tensors.values().map(|(_, values)| little_endian(values)).collect();
        let mut views = Vec::new();
        for ((name, (shape, _)), data) in self.tensors.iter().zip(&data) {
            views.push((name, safetensors::tensor::TensorView::new(Dtype::F32, shape.clone(), data).map_err(damaged)?));
        }
        let metadata = metadata.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
        safetensors::serialize(views, Some(metadata)).map_err(damaged)
    }

    /// Puts the network on `device`. `grammars` are those that the file may name.
    pub fn into_network<D: Decode>(self, grammar: &'static Grammar, device: &Device) -> Result<Network<D>> {
        if grammar.name != self.grammar {
            let message = format!("the weights are for the grammar `{}`, which this library lacks", self.grammar);
            return Err(Error::new(ErrorKind::Unsupported, message));
        };
        let mut tensors = HashMap::new();
        for (name, (shape, values)) in self.tensors {
            tensors.insert(name, Tensor::from_vec(values, shape, device).map_err(damaged)?);
        }
        let mut store = VarBuilder::from_tensors(tensors, DType::F32, device);
        Network::new(&mut store, &self.config, grammar, Ops::best_for(device)).map_err(damaged)
    }
}

fn little_endian(values: &[f32]) -> Vec<u8> {
    values.iter().map(|value| value.to_le_bytes()).collect::<Vec<_>>().into_flattened()
}

impl Store for VarBuilder<'_> {
    fn get(&mut self, name: &str, shape: &[usize], _: Init) -> candle_core::Result<Tensor> {
        VarBuilder::get(self, shape, name)
    }
}
