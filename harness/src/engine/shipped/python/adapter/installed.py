"""Asks the environment which modules a distribution installed."""

from __future__ import annotations

import sys
from importlib import metadata


def top_level_names(project: str) -> list[str]:
    """Return the public top-level modules of an installed distribution."""
    for distribution in metadata.distributions(name=project, path=sys.path):
        files = [file for file in distribution.files or [] if file.suffix == ".py"]
        names = {file.parts[0].removesuffix(".py") for file in files}
        return sorted(name for name in names if name.isidentifier() and name[0] != "_")
    return []
