import pytest


@pytest.fixture
def shelf(tmp_path):
    yield [tmp_path.is_dir()]


@pytest.fixture(autouse=True)
def names(doctest_namespace: dict, shelf, request: pytest.FixtureRequest):
    doctest_namespace.update(shelf=shelf, slow=request.config.getoption("--slow", False))
