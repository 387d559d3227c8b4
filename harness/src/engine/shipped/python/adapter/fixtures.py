"""The names that a conftest.py gives to examples: pytest's `doctest_namespace`, Sybil's `setup`.

Neither tool is needed. Fixtures are found by their decorators, which are then taken off.
"""

from __future__ import annotations

import ast
import functools
import inspect
import os
import re
import sys
import tempfile
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any, NamedTuple

from . import ROOT, TYPE_CHECKING, add_to_path, folders_above, read_if_mentions
from .scopes import ImportLocation
from .setup_code import SetupCode, UnsupportedError

if TYPE_CHECKING:
    from . import Message
    from .session import Session

NAMESPACE = "doctest_namespace"
SIGNS = (NAMESPACE, "Sybil(")


class Fixture(NamedTuple):
    function: Callable[..., Any]
    is_automatic: bool


class Conftest(SetupCode):
    """One conftest.py that has been run."""

    def __init__(self, path: str) -> None:
        super().__init__(path, read_if_mentions(path, ""))
        place = ImportLocation(path)
        add_to_path(place.folder)
        module = ModuleType(place.name)
        module.__file__, module.__package__ = path, ".".join(place.packages)
        sys.modules.setdefault(place.name, module)
        self.names = vars(module)
        tree = self.parse(self.text)
        nodes = list(ast.walk(tree))
        options = {it.name: take_options(it) for it in nodes if isinstance(it, ast.FunctionDef)}
        self.run(tree, self.names)
        self.fixtures = {
            own.get("name", name): Fixture(self.names[name], bool(own.get("autouse")))
            for name, own in options.items()
            if own is not None and name in self.names
        }
        self.sybils = [it for it in nodes if isinstance(it, ast.Call) and calls(it, "Sybil")]

    def fill(self, scope: Scope) -> None:
        """Put its names into the namespace of a docstring or a page."""
        for name, fixture in self.fixtures.items():
            if fixture.is_automatic and NAMESPACE in parameters(fixture.function):
                scope.get(name)
        for keyword in [keyword for call in self.sybils for keyword in call.keywords]:
            if keyword.arg == "setup":
                eval(ast.unparse(keyword.value), self.names)(scope.namespace)
            elif keyword.arg == "fixtures":
                scope.offered.update(eval(ast.unparse(keyword.value), self.names))


load = functools.cache(Conftest)


def calls(node: ast.expr, name: str) -> bool:
    return ast.unparse(getattr(node, "func", node)).rpartition(".")[2] == name


def take_options(function: ast.FunctionDef) -> dict[str | None, Any] | None:
    """Remove a function's `fixture` decorator, if it has one, and return its constant options."""
    for decorator in function.decorator_list:
        if calls(decorator, "fixture"):
            function.decorator_list.remove(decorator)
            keywords = getattr(decorator, "keywords", [])
            return {each.arg: getattr(each.value, "value", None) for each in keywords}
    return None


def parameters(function: Callable[..., Any]) -> list[str]:
    listed = inspect.signature(function).parameters.values()
    return [each.name for each in listed if each.default is each.empty]


class Scope:
    """The fixtures of one docstring or page. It also stands in for `request` and `pytestconfig`."""

    def __init__(self, session: Session, conftests: list[Conftest]) -> None:
        self.config = self
        self.addfinalizer = session.finalizers.append
        self.fixtures = {name: it for each in conftests for name, it in each.fixtures.items()}
        self.namespace: dict[str, object] = {"getfixture": self.get}
        self.values: dict[str, object] = {NAMESPACE: self.namespace}
        # The fixtures that examples may use by name.
        self.offered: set[str] = set()
        # Each file that did not fill the namespace, with the reply that says why.
        self.failures: list[tuple[Conftest, Message]] = []
        for conftest in conftests:
            try:
                conftest.fill(self)
            except BaseException as error:
                self.failures.append((conftest, conftest.reply(error)))

    def get(self, name: str) -> object:
        if name not in self.values:
            self.values[name] = self.make(name)
        return self.values[name]

    getfixturevalue = get

    def make(self, name: str) -> object:
        if name in self.fixtures:
            function = self.fixtures[name].function
            value = function(**{each: self.get(each) for each in parameters(function)})
            if not inspect.isgeneratorfunction(function):
                return value
            self.addfinalizer(functools.partial(next, value, None))
            return next(value)
        if name in ("request", "pytestconfig"):
            return self
        if name == "tmp_path":
            folder = tempfile.TemporaryDirectory()
            self.addfinalizer(folder.cleanup)
            return Path(folder.name)
        if name == "tmp_path_factory":
            return SimpleNamespace(getbasetemp=lambda: self.get("tmp_path"), mktemp=self.mktemp)
        if name == "tmpdir":
            return import_module("py").path.local(self.get("tmp_path"))
        if name == "monkeypatch":
            patch = import_module("pytest").MonkeyPatch()
            self.addfinalizer(patch.undo)
            return patch
        raise UnsupportedError(f"only pytest has the fixture `{name}`")

    def mktemp(self, basename: str, numbered: bool = True) -> Path:
        folder = Path(tempfile.mkdtemp(prefix=basename, dir=str(self.get("tmp_path"))))
        return folder if numbered else folder.rename(folder.with_name(basename))

    def getoption(self, name: str, default: object = None) -> object:
        return default

    def __getattr__(self, name: str) -> object:
        raise UnsupportedError(f"only pytest has `request.{name}`")


def bind(session: Session, name: str, path: str) -> Message | None:
    """Bind a name from the files that pytest would load for a document."""
    files = [os.path.join(ROOT, folder, "conftest.py") for folder in reversed(folders_above(path))]
    files = [file for file in files if os.path.isfile(file)]
    if name != "getfixture" and not any(read_if_mentions(it, on) for it in files for on in SIGNS):
        return None
    conftests = [load(file) for file in files]
    scope = session.fixtures = session.fixtures or Scope(session, conftests)
    if name in scope.offered:
        try:
            scope.namespace[name] = scope.get(name)
        except BaseException as error:
            return conftests[-1].reply(error)
    if name in scope.namespace:
        session.names[name] = scope.namespace[name]
        return {"value": f"{name}  # from conftest.py"}
    failures = [*scope.failures, *((each, each.failures.get("*")) for each in conftests)]
    return next((it for each, it in failures if it and re.search(rf"\b{name}\b", each.text)), None)
