//! The source's layout: which folder may use which, and that no files use each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use regex::Regex;

/// Each may use only itself and those before it.
const LAYERS: &[&str] = &[
    "bounds",
    "error",
    "limits",
    "clock",
    "budget",
    "text",
    "values",
    "table",
    "lang",
    "run",
    "context",
    "algebra",
    "explain",
    "formula",
    "model",
    "features",
    "deduce",
    "search",
    "rank",
    "old",
    "calculate",
    "fill",
    "paper",
    "api",
    "sheet",
    "ffi",
    "train",
];

type Module = Vec<String>;

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The library's modules with their code, leaving out comments and tests.
fn modules() -> BTreeMap<Module, String> {
    let root = crate::path("src");
    let mut modules = BTreeMap::new();
    for file in files(&root).iter().filter(|file| file.extension().is_some_and(|extension| extension == "rs")) {
        let relative = file.strip_prefix(&root).unwrap().with_extension("");
        let names = relative.iter().map(|name| name.to_str().unwrap().to_owned());
        let module: Module = names.filter(|name| name != "mod").collect();
        if !module.iter().any(|name| ["lib", "bin", "tests"].contains(&name.as_str())) {
            let text = std::fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            modules.insert(module, code.lines().filter(|line| !line.trim().starts_with("//")).collect());
        }
    }
    modules
}

/// The modules that `code` names by a path.
fn uses(module: &Module, code: &str, all: &BTreeMap<Module, String>) -> BTreeSet<Module> {
    let path = Regex::new(r"(\bcrate::|\bsuper::|\buse )((?:\w+::)*)(\w+|\{[^;]*\}|\*)").unwrap();
    let mut used = BTreeSet::new();
    for found in path.captures_iter(code) {
        for last in found[3].split(['{', '}', ',']).map(str::trim).filter(|last| !last.is_empty()) {
            let mut target = module.clone();
            for name in [&found[1], &found[2], last].concat().trim_start_matches("use ").split("::") {
                match name {
                    "crate" => target.clear(),
                    "super" => drop(target.pop()),
                    _ => target.push(name.to_owned()),
                }
            }
            while !target.is_empty() && !all.contains_key(&target) {
                target.pop();
            }
            // What the crate's root exports comes from the API.
            used.insert(if target.is_empty() { vec!["api".to_owned()] } else { target });
        }
    }
    used.remove(module);
    used
}

#[test]
fn imports_run_one_way() {
    let all = modules();
    let mut imports: BTreeMap<_, _> = all.iter().map(|(module, code)| (module, uses(module, code, &all))).collect();
    assert!(imports.values().map(BTreeSet::len).sum::<usize>() > 300);

    let layer = |module: &Module| LAYERS.iter().position(|name| *name == module[0]).unwrap();
    for (module, used) in &imports {
        let above: Vec<_> = used.iter().filter(|other| layer(other) > layer(module)).collect();
        assert!(above.is_empty(), "{module:?} uses {above:?}");
    }

    // Take away the modules that use none of the remaining ones. A circle would be left over.
    while let Some(&free) = imports.keys().find(|module| imports[*module].iter().all(|m| !imports.contains_key(m))) {
        imports.remove(free);
    }
    assert!(imports.is_empty(), "a circle among {:?}", imports.keys());
}
