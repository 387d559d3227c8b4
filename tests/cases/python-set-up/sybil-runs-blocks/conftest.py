from sybil import Sybil
from sybil.parsers.rest import DocTestParser, PythonCodeBlockParser


def prepare(namespace):
    namespace["stock"] = {}


pytest_collect_file = Sybil(
    parsers=[DocTestParser(), PythonCodeBlockParser()],
    patterns=["*.rst"],
    setup=prepare,
).pytest()
