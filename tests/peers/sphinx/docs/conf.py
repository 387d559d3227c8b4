import doctest
import pathlib
import sys

sys.path.insert(0, str(pathlib.Path(__file__).parent.parent))

project = "ferry"
extensions = ["sphinx.ext.autodoc", "sphinx.ext.doctest"]
doctest_default_flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
doctest_global_setup = """
import sys
from ferry import Boat, timetable
SEATS = 40
"""
