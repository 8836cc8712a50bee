//! Data flows one way: no layer imports from a later one, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};

/// Each crate's modules, from the first layer to the last.
const LAYERS: [(&str, &str); 3] = [
    ("grammar-core", "base grammar sets lr derived classify run search compare remedy"),
    (
        "grammar-analysis",
        "invention pattern host flex notation source names problem model analysis input checks diff rewrite wording tables fixes export",
    ),
    ("server", "encoding files stamp saving git settings companions report show workspace ide lsp cli"),
];
/// These are for tests alone, and may use anything.
const TEST_MODULES: [&str; 4] = ["testing", "cases", "properties", "reference"];

type Module = Vec<String>;

/// The paths that one file names, and those that it passes on by `pub use`.
#[derive(Default)]
struct Paths {
    used: Vec<Module>,
    exported: Vec<Module>,
}

fn flatten(tree: &syn::UseTree, prefix: &[String], out: &mut Vec<Module>) {
    let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
    match tree {
        syn::UseTree::Path(path) => flatten(&path.tree, &with(&path.ident), out),
        syn::UseTree::Name(name) => out.push(with(&name.ident)),
        syn::UseTree::Rename(rename) => out.push(with(&rename.ident)),
        syn::UseTree::Glob(_) => out.push(prefix.to_vec()),
        syn::UseTree::Group(group) => group.items.iter().for_each(|item| flatten(item, prefix, out)),
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let is_private = matches!(item.vis, syn::Visibility::Inherited);
        flatten(&item.tree, &[], if is_private { &mut self.used } else { &mut self.exported });
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.used.push(path.segments.iter().map(|it| it.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// The only modules with a body are tests.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

struct Crate(BTreeMap<Module, Paths>);

impl Crate {
    fn of(files: impl IntoIterator<Item = (String, String)>) -> Crate {
        let read = |(name, text): (String, String)| {
            let parts = name.trim_end_matches(".rs").split(['/', '\\']).filter(|it| !["mod", "lib"].contains(it));
            let mut paths = Paths::default();
            paths.visit_file(&syn::parse_file(&text).unwrap());
            (parts.map(str::to_owned).collect(), paths)
        };
        let is_product = |module: &Module| module.iter().all(|it| it != "main" && !TEST_MODULES.contains(&it.as_str()));
        Crate(files.into_iter().map(read).filter(|(module, _)| is_product(module)).collect())
    }

    fn named(name: &str) -> Crate {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src");
        let files = walkdir::WalkDir::new(&root)
            .into_iter()
            .flatten()
            .filter(|it| it.path().extension() == Some("rs".as_ref()));
        Crate::of(files.map(|it| {
            (it.path().strip_prefix(&root).unwrap().display().to_string(), std::fs::read_to_string(it.path()).unwrap())
        }))
    }

    /// The file that defines what `path` means in `from`, past any `pub use`. `None` outside the crate.
    fn home(&self, from: &Module, path: &[String]) -> Option<Module> {
        let mut module = from.clone();
        for (index, segment) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                _ if self.0.contains_key(&child) => module = child,
                _ => {
                    let paths = &self.0[&module];
                    let imports = paths.exported.iter().chain(if index == 0 { &paths.used[..] } else { &[] });
                    return match imports.into_iter().find(|it| it.last() == Some(segment) && it[0] != *segment) {
                        Some(origin) => self.home(&module, &[&origin[..], &path[index + 1..]].concat()),
                        None => (index > 0).then_some(module),
                    };
                }
            }
        }
        Some(module)
    }

    /// What the crate's root defines itself is open to all.
    fn imports(&self) -> BTreeSet<(Module, Module)> {
        let each = self.0.iter().flat_map(|(from, paths)| paths.used.iter().map(move |path| (from, path)));
        let edges = each.filter_map(|(from, path)| Some((from.clone(), self.home(from, path)?)));
        edges.filter(|(from, to)| from != to && !from.is_empty() && !to.is_empty()).collect()
    }

    fn backward_imports(&self, layers: &str) -> Vec<(Module, Module)> {
        let layer = |module: &Module| {
            layers.split(' ').position(|it| it == module[0]).unwrap_or_else(|| panic!("{module:?} is in no layer"))
        };
        self.imports().into_iter().filter(|(from, to)| layer(from) < layer(to)).collect()
    }

    /// The imports that are left once those of files at either end of a chain are taken away.
    fn circular_imports(&self) -> BTreeSet<(Module, Module)> {
        let mut edges = self.imports();
        loop {
            let (sources, targets): (BTreeSet<Module>, BTreeSet<Module>) = edges.iter().cloned().unzip();
            let count = edges.len();
            edges.retain(|(from, to)| targets.contains(from) && sources.contains(to));
            if edges.len() == count {
                return edges;
            }
        }
    }
}

#[test]
fn no_layer_imports_from_a_later_one() {
    for (name, layers) in LAYERS {
        assert_eq!(Crate::named(name).backward_imports(layers), [], "{name}");
    }
}

#[test]
fn no_files_of_the_analysis_import_each_other_in_a_circle() {
    for name in ["grammar-core", "grammar-analysis"] {
        assert_eq!(Crate::named(name).circular_imports(), BTreeSet::new(), "{name}");
    }
}

#[test]
fn the_core_has_no_syntax() {
    assert!(!include_str!("../../grammar-core/Cargo.toml").contains("grammar-syntax"));
}

#[test]
fn an_import_is_followed_through_a_re_export() {
    let files = [
        ("lib.rs", "pub use late::Thing;"),
        ("early.rs", "use crate::Thing;"),
        ("late.rs", "fn f() { crate::early::g() }"),
    ];
    let sample = Crate::of(files.map(|(name, text)| (name.to_owned(), text.to_owned())));
    assert_eq!(sample.backward_imports("early late"), [(vec!["early".to_owned()], vec!["late".to_owned()])]);
    assert_eq!(sample.circular_imports().len(), 2);
}
