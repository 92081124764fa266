import math
import os
from contextlib import nullcontext
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

import segmenter
from segmenter import cli as command_line
from segmenter.api.segmenter import shared_segmenter
from segmenter.files.corpora.catalog import data_folder
from segmenter.native import library
from tests.support import plain_path, toy_sentences, write_tagged

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.register_profile(
    "brief", settings.get_profile("seeded"), max_examples=40, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


def pytest_sessionstart():
    """Without the library, tests would compare the plain path with itself."""
    if not library.is_loaded():
        pytest.exit(library.status(), 1)


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory):
    """Tests leave the user's own cache and history alone."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SEGMENTER_DATA", str(data_folder()))
        base = tmp_path_factory.getbasetemp()
        shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base  # so that tables are built once
        patch.setenv("SEGMENTER_CACHE", os.environ.get("SEGMENTER_CACHE") or str(shared / "cache"))
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data")))
        for name in ("NO_COLOR", "FORCE_COLOR", "COLUMNS"):
            patch.delenv(name, raising=False)
        yield


@pytest.fixture(scope="session")
def toy_corpus(tmp_path_factory):
    return write_tagged(tmp_path_factory.mktemp("toy") / "toy.txt", toy_sentences())


@pytest.fixture(scope="session")
def toy_model(toy_corpus):
    return segmenter.train(toy_corpus, toy_corpus.with_name("toy.model"))


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    def failed_with(self, *fragments):
        return (
            self.status != 0
            and self.err.count("\n") == 1
            and all(str(part) in self.err for part in fragments)
        )


@pytest.fixture
def cli(capfd):
    """Runs a command line in this process."""

    def run(*arguments):
        capfd.readouterr()
        return Outcome(command_line.run(list(map(str, arguments))), *capfd.readouterr())

    return run


@pytest.fixture(params=["plain", "kernel"])
def each_path(request, monkeypatch):
    monkeypatch.setattr("segmenter.cutting.choosing.DELAY", -math.inf)
    monkeypatch.setattr(shared_segmenter(), "_current", None)  # a pipeline keeps to the path that it began on
    with plain_path() if request.param == "plain" else nullcontext():
        yield request.param
