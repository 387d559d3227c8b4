"""The imports that go without saying. Each is assumed only if it fits how the name is used."""

from __future__ import annotations

import ast
import contextlib
import inspect
import os
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from . import TYPE_CHECKING
from .project import own_packages
from .syntax import parse_around_errors

if TYPE_CHECKING:
    from . import Message

ALIASES = {"np": "numpy", "numpy": "numpy", "pd": "pandas", "pandas": "pandas"}
# The members of the standard library that are known by their bare names.
MEMBERS = {
    "collections": "ChainMap Counter OrderedDict defaultdict deque namedtuple",
    "dataclasses": "dataclass",
    "datetime": "date datetime time timedelta timezone",
    "decimal": "Decimal",
    "enum": "Enum IntEnum",
    "fractions": "Fraction",
    "functools": "partial reduce",
    "io": "BytesIO StringIO",
    "itertools": "islice",
    "operator": "attrgetter itemgetter",
    "pathlib": "Path PurePath",
    "pprint": "pprint",
    "typing": "Annotated Any Callable Dict List Literal NamedTuple Optional Set Tuple Union",
    "uuid": "UUID uuid4",
    "zoneinfo": "ZoneInfo",
}
# Importing these prints, opens a browser or loads a test suite.
NEVER_IMPLIED = {"antigravity", "idlelib", "test", "this"}
STANDARD_FOLDER = os.path.dirname(os.__file__)


class Use:
    """How some code uses a name. A placeholder such as `date` or `json` is told apart by that."""

    def __init__(self, name: str, code: str) -> None:
        self.name = name
        self.attributes: set[str] = set()
        self.is_called = self.is_passed = self.has_arguments = False
        for statement in parse_around_errors(code)[0]:
            for parent in ast.walk(statement):
                for node in ast.iter_child_nodes(parent):
                    if isinstance(node, ast.Name) and node.id == name:
                        self.add(node, parent)

    def add(self, node: ast.Name, parent: ast.AST) -> None:
        if isinstance(parent, ast.Attribute):
            self.attributes.add(parent.attr)
        elif isinstance(parent, ast.Call) and parent.func is node:
            self.is_called = True
            self.has_arguments |= bool(parent.args or parent.keywords)
        else:
            self.is_passed |= node not in getattr(parent, "decorator_list", ())

    @property
    def is_as_module(self) -> bool:
        return bool(self.attributes) and not self.is_called and not self.is_passed

    def import_submodules(self, value: object) -> None:
        """Import those of a package's submodules that are used, as `mime` is in `email.mime`."""
        if isinstance(value, ModuleType):
            for name in self.attributes:
                if not name.startswith("_") and not has(value, name):
                    try_import(f"{value.__name__}.{name}")

    def fits_module(self, module: ModuleType | None) -> bool:
        self.import_submodules(module)
        return module is not None and all(has(module, name) for name in self.attributes)

    def fits_member(self, member: object) -> bool:
        """`date.today()` is about the class, and `date.year` about a placeholder."""
        found = [getattr(member, name, None) for name in self.attributes]
        if not all(getattr(it, "__self__", type(it)) is member for it in found):
            return False
        # Without arguments, it is the function of the module `time`.
        is_clock = self.name == "time" and not self.has_arguments
        return not is_clock and (self.name[0].isupper() or not self.is_passed)


def from_documented(use: Use, documented: str | None, names: dict[str, object]) -> Message | None:
    """Bind a member of the module that the page is about, or that module."""
    module = try_import(documented) if documented else None
    if not module or not documented:
        return None
    name, (package, _, last) = use.name, documented.rpartition(".")
    if name == last and use.is_as_module and use.fits_module(module):
        names[name] = module
        return {"value": f"from {package} import {name}" if package else f"import {name}"}
    if has(module, name) and (use.is_as_module or not inspect.ismodule(getattr(module, name))):
        names[name] = getattr(module, name)
        return {"value": f"from {documented} import {name}"}
    if name == documented.partition(".")[0]:
        names[name] = import_module(name)
        return {"value": f"import {documented}"}
    return None


def from_submodule(use: Use, names: dict[str, object]) -> Message | None:
    """Bind a module of the project's own package."""
    if use.is_as_module and not use.name.startswith("_"):
        for package in own_packages():
            if use.fits_module(module := try_import(f"{package}.{use.name}")):
                names[use.name] = module
                return {"value": f"from {package} import {use.name}"}
    return None


def from_usual_modules(use: Use, names: dict[str, object]) -> Message | None:
    """Bind NumPy, pandas, or a module or a well-known member of the standard library."""
    name = use.name
    if name in ALIASES and use.attributes and (module := try_import(ALIASES[name])):
        names[name] = module
        return {"value": f"import {ALIASES[name]}" + f" as {name}" * (name != ALIASES[name])}
    if use.is_as_module and is_standard(name) and use.fits_module(module := try_import(name)):
        names[name] = module
        return {"value": f"import {name}"}
    for home, members in MEMBERS.items():
        member = getattr(try_import(home), name, None) if name in members.split() else None
        if member is not None and use.fits_member(member):
            names[name] = member
            return {"value": f"from {home} import {name}"}
    return None


def is_standard(name: str) -> bool:
    with contextlib.suppress(ImportError, ValueError):
        if name not in NEVER_IMPLIED and (spec := find_spec(name)) and (origin := spec.origin):
            is_inside = origin.startswith(STANDARD_FOLDER) and "-packages" not in origin
            return is_inside or origin in ("built-in", "frozen")
    return False


def try_import(name: str) -> ModuleType | None:
    try:
        return import_module(name)
    except (Exception, SystemExit):
        return None


def has(module: ModuleType, name: str) -> bool:
    try:
        return hasattr(module, name)
    except Exception:
        return False
