//! The LR parser's fixed skeleton. It runs samples here, and its text is copied into generated parsers, so it
//! may use nothing but `std`, and all that is `pub` in it is a promise to their users.

#![allow(unreachable_pub, dead_code, reason = "generated parsers export these items")]

mod branches;
mod driver;
mod reader;
mod recovery;
mod repair;
mod tree;

pub(crate) use driver::{Action, Progress, Tables, Trial, run};
pub use driver::{Depths, Visitor};
pub(crate) use reader::nodes_before_error;
pub use recovery::{MAX_ERRORS, Parsed, Recovery, Remedy, SyntaxError};
pub(crate) use recovery::{run_recovering, run_telling};
pub use repair::Repair;
pub use tree::{Node, Tree};

pub const SOURCES: [&str; 6] = [
    include_str!("driver.rs"),
    include_str!("tree.rs"),
    include_str!("branches.rs"),
    include_str!("reader.rs"),
    include_str!("repair.rs"),
    include_str!("recovery.rs"),
];
