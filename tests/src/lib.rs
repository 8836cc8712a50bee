//! What tests and benchmark share: a watched server, a protocol client, grammar generators, and Bison's figures.

pub mod bison;
pub mod client;
pub mod grammars;
pub mod peers;
pub mod server;
