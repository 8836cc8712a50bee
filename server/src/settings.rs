//! What users can choose, in their editor or in `lr-lsp.toml`. Both use the same names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_analysis::notation::{self, Notation};
use grammar_analysis::{Code, Severity, SourceFile};
use grammar_core::search::Limits;
use grammar_syntax::SyntaxError;
use grammar_syntax::format::{self, Edit, Indentation, Layout, Style};
use serde_json::Value;

use crate::files;

pub(crate) const FILE_NAME: &str = "lr-lsp.toml";
const MAX_INDENT: u64 = 16;

/// The git revision that an editor compares a grammar with. `None` turns the comparison off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Base(pub(crate) Option<String>);

impl Default for Base {
    fn default() -> Base {
        Base(Some("HEAD".to_owned()))
    }
}

/// What is set under `format`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Formatting {
    /// `Some(None)` is "own".
    layout: Option<Option<Layout>>,
    indent: Option<usize>,
}

impl Formatting {
    /// "own" undoes an earlier indent, but not one beside it: VS Code sends that default with whatever is set.
    fn over(self, earlier: Formatting) -> Formatting {
        match self.layout {
            Some(None) => self,
            _ => Formatting { layout: self.layout.or(earlier.layout), indent: self.indent.or(earlier.indent) },
        }
    }

    /// The edits that format `file`. `indentation` is the editor's, for a file that shows no style.
    pub(crate) fn edits(self, file: &SourceFile, indentation: Option<Indentation>) -> Result<Vec<Edit>, SyntaxError> {
        match (self.layout.flatten(), self.indent) {
            _ if file.notation().conventions.layout == notation::Layout::Untouched => Ok(Vec::new()),
            (None, None) if file.notation().conventions.layout == notation::Layout::Own => {
                format::edits_in_own_style(file.tree(), indentation)
            }
            (layout, indent) => {
                let indent = indent.unwrap_or(Style::default().indent);
                format::edits(file.tree(), Style { layout: layout.unwrap_or_default(), indent })
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) baseline: Base,
    /// By the name of a grammar's file, the path of its flex file from the grammar's folder. An empty one means none.
    pub(crate) scanners: BTreeMap<String, String>,
    /// By the name of a grammar's file, that of its notation.
    notations: BTreeMap<String, &'static str>,
    /// `None` turns a code off.
    pub(crate) severities: BTreeMap<Code, Option<Severity>>,
    pub(crate) inlay_hints: bool,
    pub(crate) hides_lenses: bool,
    pub(crate) search: Limits,
    pub(crate) format: Formatting,
}

impl Settings {
    /// Takes every setting in `table` that is valid, and returns a message for each other one.
    pub(crate) fn apply(&mut self, table: &Value) -> Vec<String> {
        let mut messages = Vec::new();
        let earlier = std::mem::take(&mut self.format);
        self.apply_under("", table, &mut messages);
        self.format = self.format.over(earlier);
        messages
    }

    fn apply_under(&mut self, name: &str, value: &Value, messages: &mut Vec<String>) {
        let is_section = matches!(name, "" | "diagnostics" | "format" | "search");
        match value {
            Value::Null => {}
            // These steer the editor's own side.
            _ if matches!(name, "server" | "trace") => {}
            // Lua has one kind of empty table, which Neovim sends as a list.
            Value::Array(empty) if is_section && empty.is_empty() => {}
            Value::Object(entries) if is_section => {
                for (key, value) in entries {
                    self.apply_under(format!("{name}.{key}").trim_start_matches('.'), value, messages);
                }
            }
            _ if name.is_empty() => messages.push("the settings must be a table; the defaults are used".to_owned()),
            _ if is_section => messages.push(format!("the settings `{name}` must be a table; the defaults are used")),
            _ => messages.extend(self.set(name, value).err()),
        }
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let must_be = |what: &str| format!("the setting `{name}` must be {what}, not {value}; the default is used");
        if let Some(code) = name.strip_prefix("diagnostics.").and_then(Code::from_name) {
            let severity = Severity::ALL.into_iter().find(|severity| value == severity.name());
            if severity.is_none() && value != "off" {
                return Err(must_be(r#""error", "warning", "information", "hint" or "off""#));
            }
            self.severities.insert(code, severity);
            return Ok(());
        }
        match name {
            "baseline" => {
                self.baseline.0 = match value.as_str() {
                    _ if value == "off" || value == false => None,
                    Some(revision) if !revision.is_empty() && !revision.starts_with('-') => Some(revision.to_owned()),
                    _ => return Err(must_be(r#"a git revision or "off""#)),
                }
            }
            "scanners" | "notations" if value.as_array().is_some_and(Vec::is_empty) => {}
            "notations" => {
                let names: Vec<&str> = notation::ALL.iter().map(|it| it.name).collect();
                let wrong = || must_be(&format!("a table from grammars' file names to one of {}", names.join(", ")));
                for (file, chosen) in value.as_object().ok_or_else(wrong)? {
                    self.notations.insert(file.clone(), names.iter().find(|&it| chosen == it).ok_or_else(wrong)?);
                }
            }
            "scanners" => {
                let table = serde_json::from_value::<BTreeMap<String, String>>(value.clone());
                self.scanners.extend(table.map_err(|_| must_be("a table from grammars' file names to paths"))?);
            }
            "inlayHints" => self.inlay_hints = value.as_bool().ok_or_else(|| must_be("true or false"))?,
            "codeLens" => self.hides_lenses = !value.as_bool().ok_or_else(|| must_be("true or false"))?,
            "search.seconds" => {
                let seconds = value.as_f64().filter(|seconds| (0.0..=3600.0).contains(seconds));
                self.search = self.search.with_seconds(seconds.ok_or_else(|| must_be("a number from 0 to 3600"))?);
            }
            "search.megabytes" => {
                let megabytes = value.as_u64().filter(|&megabytes| megabytes > 0);
                self.search =
                    self.search.with_megabytes(megabytes.ok_or_else(|| must_be("a whole number from 1"))? as usize);
            }
            "format.layout" => {
                self.format.layout = Some(match value.as_str() {
                    Some("own") => None,
                    Some("aligned") => Some(Layout::Aligned),
                    Some("indented") => Some(Layout::Indented),
                    _ => return Err(must_be(r#""own", "aligned" or "indented""#)),
                })
            }
            "format.indent" => {
                let indent = value.as_u64().filter(|indent| (1..=MAX_INDENT).contains(indent));
                self.format.indent =
                    Some(indent.ok_or_else(|| must_be(&format!("a number from 1 to {MAX_INDENT}")))? as usize);
            }
            _ => return Err(format!("`{name}` is not a setting, and is ignored")),
        }
        Ok(())
    }

    pub(crate) fn notation_of(&self, path: &Path) -> Option<&'static Notation> {
        let chosen = self.notations.get(path.file_name()?.to_str()?)?;
        notation::ALL.iter().copied().find(|it| it.name == *chosen)
    }

    /// `file`, in the notation that is set for it, if one is.
    pub(crate) fn in_its_notation(&self, file: Arc<SourceFile>) -> Arc<SourceFile> {
        self.notation_of(file.path()).map_or(file.clone(), |notation| file.read_as(notation))
    }

    /// Applies the `lr-lsp.toml` that is nearest above `grammar`, an absolute path. Returns what is wrong in it.
    pub(crate) fn apply_file_for(&mut self, grammar: &Path) -> Vec<String> {
        let Some(path) = candidates_for(grammar).find(|path| path.exists()) else { return Vec::new() };
        let table = files::read_regular(&path).and_then(|text| {
            toml::from_str::<Value>(&text).map_err(|error| {
                let line = error
                    .span()
                    .map_or(0, |span| text.as_bytes()[..span.start].iter().filter(|&&byte| byte == b'\n').count());
                format!("line {}: {}", line + 1, error.message())
            })
        });
        let messages =
            table.map_or_else(|reason| vec![format!("{reason}; the defaults are used")], |table| self.apply(&table));
        messages.into_iter().map(|message| format!("{}: {message}", path.display())).collect()
    }
}

/// Where the settings of `grammar` may be, the nearest first.
pub(crate) fn candidates_for(grammar: &Path) -> impl Iterator<Item = PathBuf> {
    let folders = grammar.ancestors().skip(1).filter(|folder| folder.has_root());
    folders.map(|folder| folder.join(FILE_NAME))
}
