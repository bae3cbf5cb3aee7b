//! The imports of every crate point one way.
//!
//! Two modules are compared where their paths part, so a folder counts as one module to its
//! siblings. A module may use what its own ancestors define, and tests may use anything.

mod imports;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use imports::{Crate, Module};

/// For each module, the siblings that it or its descendants import from.
type Graph = BTreeMap<Module, BTreeSet<Module>>;

fn siblings(tree: &Crate) -> Graph {
    let mut graph = Graph::new();
    for (from, to) in tree.imports() {
        if let Some(parting) = from.iter().zip(&to).position(|(a, b)| a != b) {
            graph.entry(from[..=parting].to_vec()).or_default().insert(to[..=parting].to_vec());
        }
    }
    graph
}

/// What is left once every module that nothing imports, or that imports nothing, is taken away.
fn circles(mut graph: Graph) -> Vec<String> {
    loop {
        let before = graph.clone();
        graph.retain(|module, imports| {
            imports.retain(|import| before.contains_key(import));
            !imports.is_empty() && before.values().any(|others| others.contains(module))
        });
        if graph == before {
            let arrow = |from: &Module, to: &Module| [from.join("::"), to.join("::")].join(" -> ");
            let arrows = graph.iter().flat_map(|(from, all)| all.iter().map(|to| arrow(from, to)));
            return arrows.collect();
        }
    }
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

#[test]
fn no_crate_has_a_circle() {
    let folders = fs::read_dir(workspace()).unwrap().map(|entry| entry.unwrap().path());
    let roots = folders.flat_map(|folder| ["src/lib.rs", "src/main.rs"].map(|r| folder.join(r)));
    let roots: Vec<_> = roots.filter(|root| root.exists()).collect();
    assert!(roots.len() >= 6);
    for root in roots {
        let found = circles(siblings(&Crate::read(&root)));
        assert!(found.is_empty(), "a circle under {}: {found:#?}", root.display());
    }
}

#[test]
fn each_layer_of_the_search_imports_only_from_those_before_it() {
    let layers =
        ["base", "kernel", "work", "algebra", "catalogue", "engines", "roots", "strategies", "job"];
    let place = |module: &Module| layers.iter().position(|&layer| layer == module[0]).unwrap();
    let graph = siblings(&Crate::read(&workspace().join("search/src/lib.rs")));
    assert!(graph.contains_key(&vec!["job".to_owned()]));
    for (from, imports) in graph.iter().filter(|(from, _)| from.len() == 1) {
        for to in imports {
            assert!(place(to) < place(from), "{from:?} imports from {to:?}");
        }
    }
}

#[test]
fn a_circle_is_seen_through_braces_inline_paths_and_re_exports() {
    let circle = |second: &str| {
        let folder = tempfile::tempdir().unwrap();
        let root = "mod a; mod b; mod c; pub use a::First; struct Own;";
        let files =
            [("lib", root), ("a", "use crate::{Own, b::{self, X}};"), ("b", second), ("c", "")];
        for (name, text) in files {
            fs::write(folder.path().join(format!("{name}.rs")), text).unwrap();
        }
        circles(siblings(&Crate::read(&folder.path().join("lib.rs"))))
    };
    for text in ["use super::a::Y;", "fn f() { say!(crate::a::y()) }", "use crate::First;"] {
        assert_eq!(circle(text), ["a -> b", "b -> a"]);
    }
    for text in ["use crate::{Own, c};", "#[cfg(test)] mod tests { use crate::a::Y; }"] {
        assert_eq!(circle(text), [""; 0]);
    }
}
