"""semeq's adapter for Python: this script loads the modules beside it as a package.

A project may have its own `ast.py` or `json.py`. Examples must import those, and the adapter must
not, so its modules are loaded with the project off sys.path. Each therefore imports all that it
needs at its top, and is itself imported only when it is needed, which keeps the start short.
"""

from __future__ import annotations

import os
import sys
from importlib.machinery import ModuleSpec
from io import open_code

# Importing typing takes as long as running a few hundred examples.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType
    from typing import Any

    Message = dict[str, Any]

PACKAGE = "_semeq"
HOME = os.path.dirname(os.path.realpath(__file__))
ROOT = os.getcwd()
STANDARD_PATH = [folder for folder in sys.path if folder not in ("", HOME, ROOT)]
# The interpreter has loaded these before it looks at any project.
PRELOADED = frozenset(sys.modules)
# The names of the project's modules, and the adapter's own modules of those names.
shadowed: set[str] = set()
set_aside: dict[str, ModuleType] = {}
# The adapter's modules that this process has loaded.
loaded: list[str] = []
# The folder of the document's own package, and then the others that it imports from.
own_folders = [ROOT, os.path.join(ROOT, "src")]
# The `filterwarnings` that this package has for pytest.
warning_filters: list[str] = []


def add_to_path(folder: str) -> None:
    """Let examples import from a folder of the project, before any other."""
    if folder in sys.path:
        return
    sys.path.insert(0, folder)
    names = {
        name.removesuffix(".py")
        for name in os.listdir(folder)
        if name.endswith(".py") or os.path.exists(os.path.join(folder, name, "__init__.py"))
    }
    names -= PRELOADED | shadowed
    shadowed.update(names)
    set_aside.update(remove_modules(names))


def enter_package(package: Message, members: list[Message]) -> None:
    """Let examples import from the document's package, and then from its workspace's members."""
    warning_filters[:] = package.get("warning_filters", [])
    for each in [*members, package]:
        folder = os.path.join(ROOT, each["folder"])
        below = [".", "src", *reversed(each["import_folders"])]
        own_folders[:] = [os.path.normpath(os.path.join(folder, name)) for name in below]
        for path in filter(os.path.isdir, own_folders):
            if each is package and path in sys.path:
                sys.path.remove(path)
            add_to_path(path)


def folders_above(path: str) -> list[str]:
    """Return the folders that hold a document, from its own up to the project's."""
    folders = [os.path.dirname(os.path.normpath(os.path.join(ROOT, path)))]
    while folders[-1].startswith(os.path.join(ROOT, "")) and folders[-1] != ROOT:
        folders.append(os.path.dirname(folders[-1]))
    return folders


def read_if_mentions(path: str, word: str) -> str:
    """Return a file's text, which is empty if it lacks a word or cannot be read."""
    try:
        with open(path, "rb") as file:
            text = file.read().decode(errors="replace").removeprefix("\ufeff")
    except OSError:
        return ""
    return text if word in text else ""


def remove_modules(names: set[str]) -> dict[str, ModuleType]:
    """Take top-level modules and their submodules out of sys.modules."""
    found = [name for name in sys.modules if name.partition(".")[0] in names]
    return {name: sys.modules.pop(name) for name in found}


class Loader:
    """Finds and loads the adapter's modules."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader) if name.startswith(f"{PACKAGE}.") else None

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave that to the import system."""

    def exec_module(self, module: ModuleType) -> None:
        loaded.append(module.__name__)
        with open_code(os.path.join(HOME, module.__name__.partition(".")[2] + ".py")) as file:
            code = compile(file.read(), file.name, "exec", dont_inherit=True)
        if sys.path is STANDARD_PATH:
            exec(code, vars(module))
            return
        path, sys.path = sys.path, STANDARD_PATH
        project = remove_modules(shadowed)
        sys.modules.update(set_aside)
        try:
            exec(code, vars(module))
        finally:
            set_aside.update(remove_modules(shadowed))
            sys.modules.update(project)
            sys.path = path


def start() -> None:
    """Turn this script into the adapter's package, and serve requests."""
    package: Any = sys.modules["__main__"]
    package.__name__, package.__path__ = PACKAGE, []
    package.__spec__ = ModuleSpec(PACKAGE, None, is_package=True)
    sys.modules[PACKAGE] = package
    sys.meta_path.insert(0, Loader())
    sys.path[:], sys.argv[:] = STANDARD_PATH, [""]
    if copy := os.environ.pop("SEMEQ_SANDBOX_COPY", None):
        # Only a module that an example has written is imported from the copy.
        sys.path.append(copy)
        os.chdir(copy)
        os.environ["PWD"] = copy
    from .server import serve

    serve()


if __name__ == "__main__":
    start()
