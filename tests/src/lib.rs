//! What the tests and the benchmark share: a protocol client, grammar generators, and Bison's figures.

pub mod bison;
pub mod client;
pub mod grammars;
