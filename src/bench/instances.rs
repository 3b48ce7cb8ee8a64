//! Finds instances as the MiniZinc Challenge lays them out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use walkdir::WalkDir;
use xxhash_rust::xxh3::Xxh3;

use super::failure::{Result, cannot};
use super::items::{after, items};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Instance {
    /// The same wherever the set is kept, so that results from several machines merge.
    pub name: String,
    pub model: PathBuf,
    pub data: Option<PathBuf>,
    /// The files that the model includes, other than those of MiniZinc's library.
    included: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Model,
    Data,
    FlatZinc,
}

fn kind(path: &Path) -> Option<Kind> {
    let name = path.file_name()?.to_string_lossy();
    // Solution checkers, FlatZinc that MiniZinc does not read, and notes on a problem.
    if name.ends_with(".mzc.mzn") || name.ends_with(".fzn.json") || name == "metadata.json" {
        return None;
    }
    match path.extension()?.to_str()? {
        "mzn" => Some(Kind::Model),
        "dzn" | "json" => Some(Kind::Data),
        "fzn" => Some(Kind::FlatZinc),
        _ => None,
    }
}

impl Instance {
    pub fn is_flatzinc(&self) -> bool {
        kind(&self.model) == Some(Kind::FlatZinc)
    }

    /// Tells whether stored results are for the same text. It is part of the results format.
    pub fn digest(&self) -> Result<String> {
        let mut hash = Xxh3::new();
        for path in [&self.model].into_iter().chain(&self.data).chain(&self.included) {
            let mut file = BufReader::new(File::open(path).map_err(cannot("read", path))?);
            while let bytes @ [_, ..] = file.fill_buf().map_err(cannot("read", path))? {
                hash.update(bytes);
                let length = bytes.len();
                file.consume(length);
            }
        }
        Ok(format!("{:016x}", hash.digest()))
    }
}

/// The instances of all sets, in the order of their names.
pub fn find(sets: &[PathBuf]) -> Result<Vec<Instance>> {
    let mut found = BTreeMap::<String, Instance>::new();
    for set in sets {
        let instances = find_in(set)?;
        if instances.is_empty() {
            return Err(format!("no .mzn or .fzn file is found in {}", set.display()));
        }
        for instance in instances {
            if let Some(other) = found.get(&instance.name)
                && real(&other.model)? != real(&instance.model)?
            {
                return Err(format!(
                    "{} and {} would both be named {:?}; give a folder that holds both instead",
                    other.model.display(),
                    instance.model.display(),
                    instance.name
                ));
            }
            found.insert(instance.name.clone(), instance);
        }
    }
    Ok(found.into_values().collect())
}

fn find_in(set: &Path) -> Result<Vec<Instance>> {
    // `.` and `..` have no name to give to their instances.
    let resolved = real(set)?;
    let root = match set.file_name() {
        Some(_) => std::path::absolute(set).map_err(cannot("read", set))?,
        None => resolved,
    };
    let files = files_under(&root)?;
    let mut includes = BTreeMap::new();
    for model in files.iter().filter(|path| kind(path) == Some(Kind::Model)) {
        includes.insert(model, included_by(model)?);
    }
    let parts: BTreeSet<&PathBuf> = includes.values().flatten().collect();
    let is_whole = |path: &&PathBuf| real(path).is_ok_and(|path| !parts.contains(&path));
    let all = |wanted| files.iter().filter(move |path| kind(path) == Some(wanted)).filter(is_whole);

    // Data belongs to the nearest folder at or above it that has a model.
    let mut data: BTreeMap<&Path, Vec<&PathBuf>> =
        all(Kind::Model).filter_map(|model| Some((model.parent()?, Vec::new()))).collect();
    for file in all(Kind::Data) {
        if let Some(folder) = file.ancestors().find(|folder| data.contains_key(folder)) {
            data.entry(folder).or_default().push(file);
        }
    }

    let mut instances = Vec::new();
    for model in all(Kind::Model).chain(all(Kind::FlatZinc)) {
        let folder = model.parent().unwrap_or(&root);
        let alone = Instance {
            name: relative(model, root.parent().unwrap_or(&root)),
            model: model.clone(),
            data: None,
            included: includes.get(model).cloned().unwrap_or_default(),
        };
        match data.get(folder).filter(|files| !files.is_empty() && !alone.is_flatzinc()) {
            None => instances.push(alone),
            Some(files) => instances.extend(files.iter().map(|&file| Instance {
                name: format!("{}:{}", alone.name, relative(file, folder)),
                data: Some(file.clone()),
                ..alone.clone()
            })),
        }
    }
    Ok(instances)
}

fn files_under(root: &Path) -> Result<Vec<PathBuf>> {
    let walk = WalkDir::new(root).follow_links(true).into_iter();
    let mut files = Vec::new();
    for entry in walk.filter_entry(|entry| entry.depth() == 0 || !entry.is_hidden()) {
        let entry = entry.map_err(|error| format!("cannot search {}: {error}", root.display()))?;
        let path = entry.path();
        if kind(path).is_some() && path.is_file() {
            if path.to_str().is_none() {
                return Err(format!("the name of {path:?} is not Unicode"));
            }
            files.push(path.to_owned());
        }
    }
    Ok(files)
}

/// The real paths of the files that `model` includes from beside it, directly or not.
fn included_by(model: &Path) -> Result<Vec<PathBuf>> {
    let mut files = vec![real(model)?];
    let mut next = 0;
    while let Some(file) = files.get(next).cloned() {
        next += 1;
        let bytes = std::fs::read(&file).map_err(cannot("read", &file))?;
        for item in items(&String::from_utf8_lossy(&bytes)) {
            if let (Some(name), Some(folder)) = (after("include", &item), file.parent())
                && let Ok(path) = real(&folder.join(name.trim_matches('"')))
                && path.is_file()
                && !files.contains(&path)
            {
                files.push(path);
            }
        }
    }
    Ok(files.split_off(1))
}

fn real(path: &Path) -> Result<PathBuf> {
    path.canonicalize().map_err(cannot("read", path))
}

/// With `/` between the parts on every platform.
fn relative(path: &Path, folder: &Path) -> String {
    let parts = path.strip_prefix(folder).unwrap_or(path).iter();
    parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}
