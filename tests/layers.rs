//! The files of the library and of the program import one another without circles, and the folders of the library
//! use only those that src/lib.rs declares before them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The path of a module below the root of its crate.
type Module = Vec<String>;

/// A map from each module to the modules that it imports from.
type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// Returns the words and signs of the code, without comments and without what is compiled only for tests.
fn tokens(source: &str) -> Vec<String> {
    let mut code = String::new();
    let mut lines = source.lines();
    let mut is_in_inline_module = false;
    while let Some(line) = lines.next() {
        if line.ends_with(['{', '}']) && !line.starts_with(' ') {
            is_in_inline_module = line.split(' ').any(|word| word == "mod");
        }
        if line == "#[cfg(test)]" {
            // The item ends at the first line that is not indented and closes it.
            lines.find(|line| !line.starts_with(' ') && line.ends_with([';', '}']));
        } else if !line.trim_start().starts_with("//") {
            // In a module within a file, `super` is that file.
            code += &line.replacen("super::", "self::", is_in_inline_module.into());
            code.push('\n');
        }
    }
    let spaced = |c: char| if c.is_alphanumeric() || c == '_' { c.to_string() } else { format!(" {c} ") };
    code.chars().map(spaced).collect::<String>().split_whitespace().map(String::from).collect()
}

/// Returns the modules that a file declares, in order.
fn children(tokens: &[String]) -> Vec<String> {
    tokens
        .windows(3)
        .filter(|w| w[0] == "mod" && w[1].starts_with(char::is_alphabetic) && w[2] == ";")
        .map(|w| w[1].clone())
        .collect()
}

/// Adds the tokens of the file of a module to `files`, and those of its descendants, which lie in `folder`.
fn read_tree(file: &Path, folder: &Path, module: Module, files: &mut BTreeMap<Module, Vec<String>>) {
    let tokens = tokens(&std::fs::read_to_string(file).unwrap());
    for child in children(&tokens) {
        let inner = folder.join(&child);
        let file = Some(inner.with_extension("rs")).filter(|file| file.exists()).unwrap_or(inner.join("mod.rs"));
        read_tree(&file, &inner, [module.clone(), vec![child]].concat(), files);
    }
    files.insert(module, tokens);
}

/// Reads a path such as `a::{b, c::d}` after `prefix`, adds each of its branches, and returns the other tokens.
fn read_paths<'a>(tokens: &'a [String], mut prefix: Module, paths: &mut Vec<Module>) -> &'a [String] {
    let mut rest = &tokens[1..];
    match tokens[0].as_str() {
        "{" => {
            while rest[0] != "}" {
                rest = if rest[0] == "," { &rest[1..] } else { read_paths(rest, prefix.clone(), paths) };
            }
            return &rest[1..];
        }
        "crate" => prefix.clear(),
        "super" => drop(prefix.pop()),
        "self" => {}
        name => prefix.push(name.into()),
    }
    if rest.len() > 2 && rest[..2] == [":", ":"] {
        return read_paths(&rest[2..], prefix, paths);
    }
    paths.push(prefix);
    rest
}

/// Returns the paths that a module names, from the root of the crate. Paths through one of its children count too.
fn named_paths(module: &Module, tokens: &[String]) -> Vec<Module> {
    let children = children(tokens);
    let mut paths = Vec::new();
    let mut rest = tokens;
    while rest.len() > 3 {
        let is_start = ["crate", "super", "self"].contains(&rest[0].as_str()) || children.contains(&rest[0]);
        let is_path = rest[1..3] == [":", ":"];
        rest = match (is_path, is_start) {
            (true, true) => read_paths(rest, module.clone(), &mut paths),
            (true, false) => read_paths(rest, module.clone(), &mut Vec::new()),
            (false, _) => &rest[1..],
        };
    }
    paths
}

/// Returns the imports of every module of the crate whose root is the file `root`.
fn imports(root: &Path) -> Imports {
    let mut files = BTreeMap::new();
    read_tree(root, root.parent().unwrap(), Vec::new(), &mut files);
    let file_of = |mut path: Module| {
        while !files.contains_key(&path) {
            path.pop();
        }
        path
    };
    let mut imports = Imports::new();
    for (module, tokens) in &files {
        let others = named_paths(module, tokens).into_iter().map(file_of).filter(|other| other != module);
        imports.insert(module.clone(), others.collect());
    }
    imports
}

/// Returns a sentence for each import that lies on a circle.
fn circular(imports: &Imports) -> Vec<String> {
    let mut found = Vec::new();
    for (module, others) in imports {
        for other in others.iter().filter(|other| leads_to(imports, other, module)) {
            found.push(format!("crate::{} imports crate::{}", module.join("::"), other.join("::")));
        }
    }
    found
}

/// Returns whether a chain of imports leads from `start` to `goal`.
fn leads_to(imports: &Imports, start: &Module, goal: &Module) -> bool {
    let mut seen = BTreeSet::new();
    let mut waiting = vec![start];
    while let Some(module) = waiting.pop() {
        if seen.insert(module) {
            waiting.extend(&imports[module]);
        }
    }
    seen.contains(goal)
}

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[test]
fn no_files_import_one_another_in_a_circle() {
    for root in ["src/lib.rs", "src/bin/g2cm/main.rs"] {
        let circular = circular(&imports(&source(root)));
        assert!(circular.is_empty(), "under {root}: {circular:#?}");
    }
}

#[test]
fn each_layer_uses_only_earlier_ones() {
    let root = source("src/lib.rs");
    let layers = children(&tokens(&std::fs::read_to_string(&root).unwrap()));
    let rank = |module: &Module| layers.iter().position(|layer| Some(layer) == module.first()).unwrap_or(layers.len());
    let mut upward = Vec::new();
    for (module, others) in imports(&root) {
        for other in others.iter().filter(|other| rank(other) > rank(&module)) {
            upward.push(format!("crate::{} imports crate::{}", module.join("::"), other.join("::")));
        }
    }
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn paths_are_resolved_and_a_circle_is_found() {
    let module = |path: &str| path.split("::").map(String::from).collect::<Module>();
    let code = "mod c;\nuse super::{d, e::F};\n// crate::no\nfn f() { crate::g::h(c::I, std::c::J) }\n#[cfg(test)]\nuse crate::no;";
    assert_eq!(named_paths(&module("a::b"), &tokens(code)), ["a::d", "a::e::F", "g::h", "a::b::c::I"].map(module));

    let edges = [("a", "b"), ("b", "a"), ("c", "a")];
    let imports = edges.map(|(from, to)| (module(from), BTreeSet::from([module(to)])));
    assert_eq!(circular(&imports.into()), ["crate::a imports crate::b", "crate::b imports crate::a"]);
}
