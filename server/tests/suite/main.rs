//! Tests of the real binary. Those that need Bison or Python are ignored unless asked for, and then fail without them.

mod support;

mod actions;
mod against_bison;
mod bad_input;
mod baselines;
mod changes;
mod command_line;
mod conflicts;
mod constructions;
mod converting;
mod declarations;
mod diagnostics;
mod editing;
mod expecting;
mod formatting;
mod generating;
mod grouping;
mod hover;
mod includes;
mod mending;
mod mending_in_editors;
mod misreadings;
mod navigation;
mod parsing;
mod preferring;
mod protocol;
mod refactoring;
mod scanners;
mod settings;
mod stored;
mod tables;
mod tokens;
mod trying;
mod values;
mod views;
