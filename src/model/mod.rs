//! The networks' parts: operations, example encoders, the R3NN, the judge, and the weights file.

pub mod case;
pub mod chances;
pub mod config;
pub mod device;
pub mod doubter;
pub mod encoder;
pub mod forest;
pub mod judge;
pub mod layers;
pub mod network;
pub mod ops;
pub mod pricer;
pub mod r3nn;
pub mod reader;
pub mod tree;
pub mod vocabulary;
pub mod weights;
