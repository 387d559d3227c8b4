//! A document's path as CI services want it: from the root of its repository.

use std::env;
use std::path::{self, Path, PathBuf};

/// Where GitHub and GitLab put the sources. A checkout may be below that, or have no `.git`.
const WORKSPACES: [&str; 2] = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"];

/// The path with `/` between its parts, or as it is given if the file is in no repository.
pub(super) fn in_repository(path: &str) -> String {
    let relative = relative(Path::new(path));
    let relative = relative.as_deref().and_then(Path::to_str);
    relative.unwrap_or(path).replace(path::MAIN_SEPARATOR, "/")
}

fn relative(path: &Path) -> Option<PathBuf> {
    let absolute = path.canonicalize().ok()?;
    let workspaces = WORKSPACES.iter().filter_map(env::var_os);
    let workspaces: Vec<PathBuf> =
        workspaces.filter_map(|folder| Path::new(&folder).canonicalize().ok()).collect();
    let is_root = |folder: &&Path| {
        folder.join(".git").exists() || workspaces.iter().any(|workspace| workspace == folder)
    };
    let root = absolute.ancestors().find(is_root)?;
    Some(absolute.strip_prefix(root).ok()?.to_owned())
}
