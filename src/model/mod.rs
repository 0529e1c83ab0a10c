//! The networks' parts: operations, example encoders, the R3NN, and the weights file.

pub mod chances;
pub mod config;
pub mod device;
pub mod encoder;
pub mod forest;
pub mod layers;
pub mod network;
pub mod ops;
pub mod r3nn;
pub mod ranker;
pub mod reader;
pub mod selector;
pub mod tree;
pub mod vocabulary;
pub mod weights;
