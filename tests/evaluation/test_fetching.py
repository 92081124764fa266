import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from segmenter.evaluation import fetching
from segmenter.files.corpora import catalog
from tests.support import corpus

CONTENT = "我们 在 北京 。\n".encode()
GOOD, CUT_SHORT, WRONG = (200, CONTENT), (200, CONTENT[:5]), (200, CONTENT[::-1])


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Serves its `replies` in turn, and then the last one for ever."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            mirror.requests.append(self.path)
            status, body = mirror.replies[min(len(mirror.requests), len(mirror.replies)) - 1]
            self.send_response(status)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.send_header("Retry-After", "0")
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *arguments):
            pass

    mirror = HTTPServer(("127.0.0.1", 0), Handler)
    mirror.requests = []
    threading.Thread(target=mirror.serve_forever, args=(0.01,), daemon=True).start()
    split = catalog.Split("toy/test.txt", "gold/test.txt", fetching.blob_id(CONTENT))
    toy = catalog.Corpus("toy", "A toy", "Us", "Any use.", "owner/data", "abc", {"test": split})
    monkeypatch.setattr(catalog, "catalog", lambda: {"toy": toy})
    monkeypatch.setattr(fetching, "FIRST_PAUSE", 0)
    monkeypatch.setenv("SEGMENTER_MIRROR", f"http://127.0.0.1:{mirror.server_port}")
    monkeypatch.setenv("SEGMENTER_DATA", str(tmp_path))
    monkeypatch.setenv("no_proxy", "*")
    yield mirror
    mirror.shutdown()
    mirror.server_close()


@pytest.mark.parametrize("replies", [[GOOD], [CUT_SHORT, GOOD], [(429, b""), (503, b""), GOOD]])
def test_fetch_then_evaluate(server, cli, replies):
    server.replies = replies
    assert cli("evaluate", "toy").failed_with("corpora fetch toy")
    assert "Any use." in cli("corpora", "fetch", "toy").err
    assert "already have" in cli("corpora", "fetch", "toy").err
    assert server.requests == ["/owner/data/abc/gold/test.txt"] * len(replies)
    assert "100.00" in cli("evaluate", "toy").out


@pytest.mark.parametrize(
    ("reply", "cause", "requests"),
    [
        (CUT_SHORT, "cut short", 4),
        (WRONG, "checksum", 1),
        ((404, b""), "HTTP 404", 1),
        ((429, b""), "HTTP 429", 4),
    ],
)
def test_a_failed_download_leaves_nothing(server, cli, tmp_path, reply, cause, requests):
    server.replies = [reply]
    outcome = cli("corpora", "fetch", "toy")
    assert outcome.status == 1 and cause in outcome.err.splitlines()[-1]
    assert len(server.requests) == requests
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.parametrize("name", ["pku", "gsd", "dl"])
def test_the_catalogues_checksums(name):
    assert fetching.blob_id(corpus(name).read_bytes()) == catalog.catalog()[name].splits["test"].blob


def test_a_mirror_of_another_form(server, cli, monkeypatch):
    server.replies = [GOOD]
    monkeypatch.setenv(
        "SEGMENTER_MIRROR", f"http://127.0.0.1:{server.server_port}/gh/{{repo}}@{{commit}}/{{path}}"
    )
    assert cli("corpora", "fetch", "toy").status == 0 and server.requests == [
        "/gh/owner/data@abc/gold/test.txt"
    ]


def test_a_split_that_cannot_be_fetched_stops_no_other(server, cli, tmp_path):
    server.replies, splits = [GOOD], catalog.catalog()["toy"].splits
    splits |= {
        "train": catalog.Split("toy/train.txt", "a.zip", conversion="unpack it."),
        "dev": splits.pop("test"),
    }
    outcome = cli("corpora", "fetch", "toy")
    assert outcome.status == 1 and "unpack it" in outcome.err and (tmp_path / "toy/test.txt").exists()
