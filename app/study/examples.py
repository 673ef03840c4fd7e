"""The studies that ship with the program."""

import functools
from pathlib import Path

from app.files.places import resource
from app.study.document import Study
from app.study.storage import SUFFIX, open_study

OPENING = "axle"


def example_paths() -> list[Path]:
    return sorted(resource("examples").glob(f"*{SUFFIX}"))


@functools.cache
def example_studies() -> dict[Path, Study]:
    return {path: open_study(path) for path in example_paths()}


def opening_study() -> Study:
    """The worked example that the window opens on."""
    return open_study(resource("examples", OPENING + SUFFIX))
