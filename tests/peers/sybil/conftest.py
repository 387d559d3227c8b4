from doctest import ELLIPSIS, NORMALIZE_WHITESPACE

import pytest
from sybil import Sybil
from sybil.parsers import markdown, rest


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("books")


def setup(namespace):
    namespace["opening"] = [("gift", 100), ("rent", -30)]


pages = Sybil(
    parsers=[
        rest.DocTestParser(optionflags=ELLIPSIS | NORMALIZE_WHITESPACE),
        rest.PythonCodeBlockParser(),
        rest.SkipParser(),
        rest.CaptureParser(),
        rest.ClearNamespaceParser(),
    ],
    patterns=["*.rst", "*.py"],
    setup=setup,
    fixtures=["folder"],
)
readme = Sybil(
    parsers=[markdown.PythonCodeBlockParser(), markdown.SkipParser()],
    patterns=["*.md"],
    setup=setup,
)
pytest_collect_file = (pages + readme).pytest()
