//! Finds the file that a specifier means: as Node does, and else as TypeScript and bundlers do.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxc_resolver::{
    CompilerOptions, Resolution, ResolveContext, ResolveError, ResolveOptions, Resolver, TsConfig,
    TsconfigDiscovery,
};
use serde::Deserialize;
use serde_json::Value;

use super::{Kind, Project, Target};
use crate::engine::Workspace;
use crate::engine::shipped::node::package::{self, MANIFEST};

/// How a module is asked for, which chooses among the conditions of `exports`.
#[derive(Clone, Copy, Deserialize, Hash, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Via {
    Import,
    Require,
}

/// Whose rules a specifier follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Node,
    /// An extension or `/index` may be left out, and `a.js` is `a.ts` if there is no `a.js`.
    Bundler,
    /// The same, but `a.ts` comes first.
    TypeScript,
}

/// A resolver for each [`Via`] and [`Style`]. They share what they have read.
pub(super) struct Resolvers([[Resolver; 3]; 2]);

impl Resolvers {
    fn new() -> Self {
        let first = Resolver::new(ResolveOptions::default());
        let styles = [Style::Node, Style::Bundler, Style::TypeScript];
        let of = |via| styles.map(|style| first.clone_with_options(options(via, style)));
        Self([Via::Import, Via::Require].map(of))
    }
}

fn options(via: Via, style: Style) -> ResolveOptions {
    let list = |words: &str| words.split(' ').map(str::to_owned).collect::<Vec<_>>();
    let condition = if via == Via::Import { "import" } else { "require" };
    let (extensions, aliases) = match style {
        Style::Node => (".js .json .node", &[][..]),
        Style::Bundler => (
            ".js .json .node .ts .tsx .jsx .mjs .mts .cjs",
            &[(".js", ".js .ts .tsx"), (".mjs", ".mjs .mts"), (".cjs", ".cjs .cts")][..],
        ),
        Style::TypeScript => (
            ".ts .tsx .js .jsx .mts .mjs .cjs .json .node",
            &[
                (".js", ".ts .tsx .js .jsx"),
                (".jsx", ".tsx .jsx"),
                (".mjs", ".mts .mjs"),
                (".cjs", ".cts .cjs"),
            ][..],
        ),
    };
    ResolveOptions {
        tsconfig: (style != Style::Node).then_some(TsconfigDiscovery::Auto),
        condition_names: list(&format!("node node-addons module-sync {condition}")),
        extensions: list(extensions),
        extension_alias: aliases.iter().map(|(from, to)| ((*from).into(), list(to))).collect(),
        fully_specified: style == Style::Node && via == Via::Import,
        builtin_modules: true,
        ..ResolveOptions::default()
    }
}

/// A package of the project, and the specifier that names it.
pub(super) struct Owner<'a> {
    pub name: &'a str,
    pub folder: PathBuf,
    pub manifest: Arc<Value>,
    /// What follows the name: nothing, or a path that starts with `/`.
    pub subpath: &'a str,
}

pub(super) fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension().is_some_and(|own| extensions.iter().any(|extension| own == *extension))
}

pub(super) fn is_typescript(file: &Path) -> bool {
    has_extension(file, &["ts", "tsx", "mts", "cts"])
}

impl Project {
    fn resolver(&self, via: Via, style: Style) -> &Resolver {
        &self.resolvers.get_or_init(Resolvers::new).0[via as usize][style as usize]
    }

    /// The file that a specifier means in a folder, without the `paths` of any `tsconfig.json`.
    pub(super) fn find(
        &self,
        specifier: &str,
        folder: &Path,
        via: Via,
        style: Style,
    ) -> Result<Resolution, ResolveError> {
        let context = &mut ResolveContext::default();
        self.resolver(via, style).resolve_with_context(folder, specifier, None, context)
    }

    /// The `tsconfig.json` of a file, with all that it extends.
    pub(super) fn tsconfig(&self, file: &Path) -> Option<Arc<TsConfig>> {
        self.resolver(Via::Import, Style::TypeScript).find_tsconfig(self.root.join(file)).ok()?
    }

    pub fn compiler_options(&self, file: &Path) -> CompilerOptions {
        self.tsconfig(file).map(|config| config.compiler_options.clone()).unwrap_or_default()
    }

    /// The file to which the `paths` or the `baseUrl` of a file's `tsconfig.json` lead a specifier.
    pub(super) fn by_paths(&self, specifier: &str, from: &Path) -> Option<PathBuf> {
        let paths = self.tsconfig(from)?.resolve_path_alias_or_base_url(specifier);
        paths.iter().find_map(|path| self.source_at(path))
    }

    /// The module that a path means to TypeScript, unless that only declares types.
    pub(super) fn source_at(&self, path: &Path) -> Option<PathBuf> {
        let found = self.find(path.to_str()?, &self.root, Via::Import, Style::TypeScript).ok()?;
        Some(found.into_path_buf()).filter(|file| super::exports::declared_stem(file).is_none())
    }

    /// The `package.json` in a folder. One that cannot be read is reported by the run.
    pub(super) fn manifest(&self, folder: &Path) -> Arc<Value> {
        self.manifests.get(&folder.to_owned(), || {
            let text = std::fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
            Arc::new(serde_json::from_str(text.trim_start_matches('\u{feff}')).unwrap_or_default())
        })
    }

    /// The nearest folder above a file that has a package with a name, or else the root.
    pub(super) fn package_folder<'a>(&'a self, file: &'a Path) -> &'a Path {
        let mut folders = file.ancestors().skip(1).take_while(|it| it.starts_with(&self.root));
        folders.find(|folder| self.manifest(folder)["name"].is_string()).unwrap_or(&self.root)
    }

    /// The package that a specifier names. A member comes before a root of the same name. Without
    /// inference, only a root with `exports` has a name, as in Node.
    pub(super) fn owner<'a>(&'a self, specifier: &'a str) -> Option<Owner<'a>> {
        let read = || Workspace::read(package::manifest, |it| it.join(MANIFEST).is_file());
        let packages = &self.workspace.get_or_init(read).packages;
        let known = if self.infer { packages } else { &packages[..1] };
        known.iter().rev().find_map(|package| {
            let name = package.manifest.name.as_deref().filter(|name| !name.is_empty())?;
            let subpath = specifier.strip_prefix(name);
            let subpath = subpath.filter(|rest| rest.is_empty() || rest.starts_with('/'))?;
            let folder = self.root.join(&package.folder).components().collect::<PathBuf>();
            let manifest = self.manifest(&folder);
            (self.infer || !manifest["exports"].is_null()).then_some(Owner {
                name,
                folder,
                manifest,
                subpath,
            })
        })
    }

    /// The file that a package's manifest gives for one of its paths.
    pub(super) fn built(&self, owner: &Owner<'_>, subpath: &str, via: Via) -> Option<PathBuf> {
        let specifier = match owner.manifest["exports"] {
            Value::Null => format!(".{}", if subpath.is_empty() { "/" } else { subpath }),
            _ => format!("{}{subpath}", owner.name),
        };
        self.find(&specifier, &owner.folder, via, Style::Bundler)
            .ok()
            .map(Resolution::into_path_buf)
    }

    /// What a specifier leads to, where no file is yet known to be a [`Kind::Source`].
    pub(super) fn locate(&self, specifier: &str, from: &Path, via: Via) -> Target {
        let style = match (is_typescript(from), self.infer) {
            (true, _) => Style::TypeScript,
            (false, true) => Style::Bundler,
            (false, false) => Style::Node,
        };
        let is_relative = specifier.starts_with('.');
        let by_paths =
            || (style != Style::Node && !is_relative).then(|| self.by_paths(specifier, from))?;
        let mut target = Target {
            specifier: specifier.to_owned(),
            kind: Kind::Foreign,
            file: None,
            from: None,
            subpath: None,
            unbuilt: None,
        };
        if let Some(owner) = self.owner(specifier) {
            target.subpath = Some(owner.subpath.to_owned());
            // To its own source, a package is what `paths` says. Documents get its build.
            let own = (style == Style::TypeScript).then(by_paths).flatten();
            target.file = own.or_else(|| self.built(&owner, owner.subpath, via));
            if target.file.is_none() && self.infer {
                match self.unbuilt_source(&owner) {
                    Ok(source) => target.file = source,
                    Err(advice) => target.unbuilt = Some(advice),
                }
            }
        } else {
            match self.find(specifier, from.parent().unwrap_or(from), via, style) {
                Err(ResolveError::Builtin { .. }) => {
                    return Target { kind: Kind::Builtin, ..target };
                }
                // In a document, `paths` does not replace a package that is installed.
                Ok(found) if style == Style::Bundler => target.file = Some(found.into_path_buf()),
                found => target.file = by_paths().or(found.ok().map(Resolution::into_path_buf)),
            }
        }
        match &target.file {
            Some(file) if style != Style::Node && self.is_own(file) => target.kind = Kind::Native,
            _ => target.from = Some(from.to_owned()),
        }
        target
    }

    /// Whether a file is no part of an installed package. The project may itself be one.
    pub(super) fn is_own(&self, file: &Path) -> bool {
        file.strip_prefix(&self.root).unwrap_or(file).iter().all(|name| name != "node_modules")
    }

    pub(super) fn target(&self, specifier: &str, from: &Path, via: Via) -> Target {
        let target = self.locate(specifier, from, via);
        match &target.file {
            Some(file) if self.is_source(file) => {
                Target { kind: Kind::Source, from: None, ..target }
            }
            _ => target,
        }
    }
}
