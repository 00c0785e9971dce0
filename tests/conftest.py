import pytest

from tests.making import make_vessel


@pytest.fixture(scope="session")
def plain_box(tmp_path_factory):
    """10 × 4 × 2 m. At 1 m draught in sea water it displaces 41 t."""
    return make_vessel(tmp_path_factory.mktemp("box"))
