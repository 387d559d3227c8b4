"""Gives a docstring's examples what doctest gives them: a fresh copy of their module's names."""

from __future__ import annotations
import __future__

import io
import os
import sys
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from types import FunctionType, ModuleType

from . import ROOT, TYPE_CHECKING, add_to_path, read_if_mentions
from .session import ALLOW_AWAIT, BUILTINS, POSTPONED_ANNOTATIONS, Session

if TYPE_CHECKING:
    from collections.abc import Callable

    from . import Message

# By path: the module or the reply that says why it does not import, the module's names just after
# the import, and the built-in `_` at that time.
loaded: dict[str, tuple[ModuleType | Message, Message, object]] = {}
sources: dict[str, str] = {}

DEFINITION_SIGNS = [("def", "("), ("def", "["), ("class", "("), ("class", "["), ("class", ":")]


def enter(session: Session, request: Message) -> Message | None:
    """Start the scope that a request names, and return the reply if its examples cannot run."""
    path = request["path"]
    session.end_scope()
    if path not in loaded:
        place = ImportLocation(path)
        module = place.load(place.import_file)
        if session.infer and not isinstance(module, dict):
            module = behind_proxy(module)
        # Importing may install gettext's `_`, which a docstring's echoes then overwrite.
        loaded[path] = module, dict(getattr(module, "__dict__", {})), BUILTINS.get("_")
    module, names, underscore = loaded[path]
    session.restore_streams()
    session.forget_output()
    if isinstance(module, dict):
        if session.infer and module["error"]["kind"].rpartition(".")[2] == "Skipped":
            session.skipped = {"error": {**module["error"], "class": "skipped"}}
        return module
    session.names = dict(names)
    postpones = session.names.get("annotations") is __future__.annotations
    session.flags = ALLOW_AWAIT | (POSTPONED_ANNOTATIONS if postpones else 0)
    BUILTINS["_"] = underscore
    if not is_documented(module, request):
        reason = "doctest would not run it: the imported module does not have this docstring"
        return {"error": {"kind": "unsupported", "message": reason, "class": "unsupported"}}
    return None


class ImportLocation:
    """Where a file is imported from: the folder above its outermost package, and its full name."""

    def __init__(self, path: str) -> None:
        self.file = os.path.normpath(os.path.join(ROOT, path))
        folder, name = os.path.split(os.path.splitext(self.file)[0])
        self.packages: list[str] = []
        # A file in a plain folder is a script, unless it imports from a package above that.
        needs_more = not is_package(folder) and imports_relatively(self.file)
        is_part = is_in_package if needs_more else is_package
        while is_part(folder) and os.path.basename(folder):
            folder, package = os.path.split(folder)
            self.packages.insert(0, package)
        self.folder = folder
        parts = self.packages if name == "__init__" else [*self.packages, name]
        self.name, self.is_in_package = ".".join(parts), len(parts) > 1

    def load(self, import_: Callable[[], ModuleType]) -> ModuleType | Message:
        """Import something from here, or else return the reply that says why the file cannot be."""
        # As under doctest, a stream that a module keeps is not the one that examples print to.
        descriptor = io.FileIO(1, "w", closefd=False)
        sys.stdout = io.TextIOWrapper(descriptor, "utf-8", "backslashreplace", write_through=True)
        try:
            add_to_path(self.folder)
            return import_()
        except BaseException as error:
            from .errors import describe_import

            return {"error": describe_import(error, self.name)}

    def import_file(self) -> ModuleType:
        """Import that very file, even if its name is also that of another module."""
        name = self.name
        module = import_module(name) if self.is_in_package else sys.modules.get(name)
        file = getattr(module, "__file__", None)
        if module and file and os.path.realpath(file) == os.path.realpath(self.file):
            return module
        # Under its own name, a __main__.py would run as a program.
        spec = spec_from_file_location("_main_" if name == "__main__" else name, self.file)
        if not spec or not spec.loader:
            raise ImportError(f"{self.file} is not a module")
        module = sys.modules[spec.name] = module_from_spec(spec)
        spec.loader.exec_module(module)
        return module


def behind_proxy(module: ModuleType) -> ModuleType:
    """Return the real module, if one has put a proxy that holds it into sys.modules."""
    names = getattr(module, "__dict__", {})
    held = [] if "__file__" in names else [it for it in names.values() if type(it) is ModuleType]
    return next((it for it in held if sys.modules.get(it.__name__) is module), module)


def is_package(folder: str) -> bool:
    return os.path.exists(os.path.join(folder, "__init__.py"))


def is_in_package(folder: str) -> bool:
    above = os.path.dirname(folder)
    return is_package(folder) or (above.startswith(ROOT + os.sep) and is_in_package(above))


def imports_relatively(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            return any(line.lstrip().startswith(b"from .") for line in file)
    except OSError:
        return False


def is_documented(module: ModuleType, request: Message) -> bool:
    """Whether the imported module has the docstring that a request's block is from.

    It has none for a definition in a branch that was not taken, or one that a later one replaced.
    """
    item, code, source = request["scope"], request["block"], source_of(request["path"])
    name = item.rpartition(".")[2]
    definitions = sum(source.count(f"{word} {name}{end}") for word, end in DEFINITION_SIGNS)
    docstrings = [docstring_of(look_up(module, item)), "" if definitions else docstring_of(module)]
    if any(holds(docstring, code) for docstring in docstrings) and (
        definitions < 2 or source.count(max(code.split("\n"), key=len)) == 1
    ):
        return True
    from .finder import is_found

    return is_found(module, source, item, code, request.get("line"))


def source_of(path: str) -> str:
    """Return the text of a module's file, as far as it can be read as UTF-8."""
    if path not in sources:
        sources[path] = read_if_mentions(os.path.join(ROOT, path), "")
    return sources[path]


def look_up(module: ModuleType, item: str) -> object:
    """Return what a name such as `Tally.bump` is bound to, unless that is an imported function."""
    owner: object = module
    for name in item.split("."):
        owner = getattr(owner, "__dict__", {}).get(name)
    if isinstance(owner, FunctionType) and owner.__globals__ is not vars(module):
        return None if owner.__globals__.get(owner.__name__) is owner else owner
    return owner.__func__ if isinstance(owner, (staticmethod, classmethod)) else owner


def docstring_of(owner: object) -> str:
    docstring = None if owner is None else owner.__doc__
    return docstring if isinstance(docstring, str) else ""


def holds(docstring: str, code: str) -> bool:
    """Whether the words of some code stand in a docstring, in order."""
    at = 0
    for word in code.split():
        at = docstring.find(word, at)
        if at < 0:
            return False
        at += len(word)
    return True
