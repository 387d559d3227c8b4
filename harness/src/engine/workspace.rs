//! A project's packages for one engine: the one in its root, and the members of its workspace.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use serde::Serialize;

use crate::read::glob::Glob;
use crate::read::walk;

/// What the manifests in one folder say. Paths and globs start from that folder.
#[derive(Debug, Default)]
pub(crate) struct Manifest {
    /// The name by which other packages import it, where that is not the name of a folder.
    pub name: Option<String>,
    /// Globs for the source that release 0.1 finds, on which the names of documents depend.
    pub usual_sources: Vec<String>,
    /// Globs for the rest of its source.
    pub declared_sources: Vec<String>,
    /// The folders that it adds to the import path.
    pub import_folders: Vec<String>,
    /// What its tests do with warnings, in the notation of its test runner.
    pub warning_filters: Vec<String>,
    /// Globs for the folders of its workspace's members. Those that start with `!` exclude.
    pub members: Vec<String>,
    /// Each file that cannot be read, with the reason: `pyproject.toml:3: duplicate key`.
    pub problems: Vec<String>,
}

impl Manifest {
    /// The text of a file, which is empty if the file is missing or cannot be read.
    #[cfg(feature = "shipped")]
    pub fn read(&mut self, folder: &Path, file: &str) -> String {
        match std::fs::read(folder.join(file)) {
            Ok(bytes) => String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned(),
            Err(error) => {
                let is_missing = error.kind() == std::io::ErrorKind::NotFound;
                self.problems.extend((!is_missing).then(|| format!("{file}: {error}")));
                String::new()
            }
        }
    }
}

/// A folder with a manifest. An adapter is sent all but the manifest.
#[derive(Debug, Serialize)]
pub(crate) struct Package {
    name: Option<String>,
    /// From the working folder. It is empty for the root.
    pub folder: String,
    import_folders: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warning_filters: Vec<String>,
    #[serde(skip)]
    pub manifest: Manifest,
}

impl Package {
    /// The files and folders that some globs of its manifest stand for.
    pub fn expand(&self, globs: &[String]) -> Vec<PathBuf> {
        let folder = Path::new(".").join(&self.folder);
        let globs: BTreeSet<&str> = globs.iter().filter_map(|glob| inside(glob)).collect();
        globs.into_iter().flat_map(|glob| walk::expand(&folder, glob)).collect()
    }
}

/// The packages of the project in the working folder.
#[derive(Debug)]
pub(crate) struct Workspace {
    /// The root, and then the members, sorted by folder.
    pub packages: Vec<Package>,
}

impl Workspace {
    /// Reads the root, and each member in which `has_manifest` finds one.
    pub(super) fn read(read: fn(&Path) -> Manifest, has_manifest: impl Fn(&Path) -> bool) -> Self {
        let mut packages = Vec::new();
        // A member's folder sorts after that of the package which lists it, so each is read once.
        let mut folders = BTreeSet::from([String::new()]);
        while let Some(folder) = folders.pop_first() {
            let manifest = read(&Path::new(".").join(&folder));
            let (name, import_folders) = (manifest.name.clone(), manifest.import_folders.clone());
            let warning_filters = manifest.warning_filters.clone();
            let package = Package { name, folder, import_folders, warning_filters, manifest };
            let members = members(&package).into_iter().filter(|member| has_manifest(member));
            folders.extend(members.filter_map(|member| member.into_os_string().into_string().ok()));
            packages.push(package);
        }
        Self { packages }
    }

    pub fn members(&self) -> &[Package] {
        &self.packages[1..]
    }

    /// The innermost package that holds a file.
    pub fn package_of(&self, path: &Path) -> &Package {
        let index = walk::without_dot(path).ancestors().find_map(|folder| {
            let folder = folder.to_str()?;
            self.packages.binary_search_by(|package| package.folder.as_str().cmp(folder)).ok()
        });
        &self.packages[index.unwrap_or(0)]
    }

    /// The package of a document, unless it is the working folder and has nothing to tell.
    pub fn importer(&self, document: &Path) -> Option<&Package> {
        match &self.packages[..] {
            [root] if root.import_folders.is_empty() && root.warning_filters.is_empty() => None,
            [root] => Some(root),
            _ => Some(self.package_of(&walk::from_working_folder(document))),
        }
    }

    /// Each manifest that cannot be read, with the reason.
    pub fn problems(&self) -> impl Iterator<Item = String> {
        self.packages.iter().flat_map(|package| {
            let problems = package.manifest.problems.iter();
            problems.map(|problem| Path::new(&package.folder).join(problem).display().to_string())
        })
    }
}

/// The paths that a package's `members` match.
fn members(package: &Package) -> Vec<PathBuf> {
    let globs = &package.manifest.members;
    let excludes = globs.iter().filter_map(|glob| Glob::new(inside(glob.strip_prefix('!')?)?).ok());
    let excludes: Vec<Glob> = excludes.collect();
    let mut found = package.expand(globs);
    found.retain(|path| {
        let below = path.strip_prefix(&package.folder).unwrap_or(path);
        // `!**/test/**` excludes `a/test` itself, which it matches only with a final slash.
        let is_excluded = |glob: &Glob| glob.matches(below) || glob.matches(&below.join(""));
        path.is_dir() && !excludes.iter().any(is_excluded)
    });
    found
}

/// A manifest's path without a leading `./` or outer slashes, if it leads to something inside.
pub(super) fn inside(path: &str) -> Option<&str> {
    let path = path.trim_start_matches("./").trim_matches('/');
    let is_name = |part| matches!(part, Component::Normal(_));
    (!path.is_empty() && Path::new(path).components().all(is_name)).then_some(path)
}
