//! Reads which modules of a crate name which others. It goes by tokens, so macros count too.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The names that lead from the crate's root to a module, or to an item.
pub type Module = Vec<String>;

/// For each file, the paths that it mentions, as they are written.
#[derive(Default)]
pub struct Crate(BTreeMap<Module, Vec<Module>>);

impl Crate {
    pub fn read(root: &Path) -> Self {
        let mut tree = Self::default();
        tree.add(root.parent().unwrap(), root, Module::new());
        tree
    }

    fn add(&mut self, folder: &Path, file: &Path, module: Module) {
        let tokens = without_tests(fs::read_to_string(file).unwrap().parse().unwrap());
        for three in tokens.windows(3).filter(|three| is(&three[0], "mod") && is(&three[2], ";")) {
            let name = three[1].to_string();
            let (inner, flat) = (folder.join(&name), folder.join(format!("{name}.rs")));
            let file = if flat.exists() { flat } else { inner.join("mod.rs") };
            self.add(&inner, &file, [&module[..], &[name]].concat());
        }
        let mut found = Vec::new();
        paths(&tokens, &[], &mut found);
        self.0.insert(module, found);
    }

    /// Each module, with each module that defines something that it names.
    pub fn imports(&self) -> Vec<(Module, Module)> {
        let all = self.0.iter().flat_map(|(from, paths)| paths.iter().map(move |p| (from, p)));
        all.filter_map(|(from, path)| Some((from.clone(), self.home(from, path)?))).collect()
    }

    /// The module that a path leads to, through any re-exports. `None` if it leaves the crate.
    fn home(&self, from: &Module, path: &[String]) -> Option<Module> {
        let mut at = from.clone();
        for (place, name) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ if place == 0 => return None,
                _ if at == *from => break,
                _ => {
                    let exports = self.0[&at].iter().filter(|other| other.last() == Some(name));
                    let mut homes = exports
                        .filter(|other| !["crate", "super"].contains(&&*other[0]))
                        .filter_map(|other| self.home(&at, other));
                    return homes.next().or(Some(at.clone()));
                }
            }
        }
        Some(at)
    }
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn braces(token: &TokenTree) -> Option<Vec<TokenTree>> {
    let TokenTree::Group(group) = token else { return None };
    (group.delimiter() == Delimiter::Brace).then(|| group.stream().into_iter().collect())
}

fn without_tests(file: TokenStream) -> Vec<TokenTree> {
    let (mut kept, mut skipping) = (Vec::new(), false);
    for token in file {
        if skipping {
            skipping = !is(&token, ";") && braces(&token).is_none();
        } else if token.to_string().replace(' ', "") == "[cfg(test)]" {
            skipping = true;
        } else {
            kept.push(token);
        }
    }
    kept
}

/// Adds every path of two or more names in `tokens`, with `use` lists spelt out after `prefix`.
fn paths(mut tokens: &[TokenTree], prefix: &[String], found: &mut Vec<Module>) {
    let mut path = prefix.to_vec();
    while let [token, rest @ ..] = tokens {
        tokens = rest;
        match token {
            TokenTree::Ident(name) => path.push(name.to_string()),
            TokenTree::Group(group) => {
                let inner: Vec<_> = group.stream().into_iter().collect();
                paths(&inner, if braces(token).is_some() { &path } else { &[] }, found);
            }
            _ => {}
        }
        if let (TokenTree::Ident(_), [first, second, rest @ ..]) = (token, tokens)
            && is(first, ":")
            && is(second, ":")
        {
            tokens = rest;
        } else {
            let ended = std::mem::replace(&mut path, prefix.to_vec());
            found.extend((ended.len() > prefix.len().max(1)).then_some(ended));
        }
    }
}
