import pytest

from tests.certificate import extracted


@pytest.fixture(scope="session")
def driver(tmp_path_factory):
    return extracted.build(tmp_path_factory.mktemp("coq"))
