import pytest

import pantry


@pytest.fixture
def shelf():
    return pantry.Shelf(rice=2, salt=1)


@pytest.fixture(autouse=True)
def names(doctest_namespace, shelf):
    doctest_namespace["stocked"] = shelf
    doctest_namespace["JAR"] = 250


@pytest.fixture(autouse=True)
def metric(monkeypatch):
    monkeypatch.setenv("PANTRY_UNIT", "g")
