"""Downloading a corpus from its pinned commit. Nothing else in segmenter touches the network."""

import hashlib
import os
import time
from http.client import HTTPException, IncompleteRead
from urllib.error import HTTPError
from urllib.parse import quote, unquote
from urllib.request import urlopen

from segmenter.base.errors import DownloadError, OutputError
from segmenter.base.progress import OnProgress, Progress
from segmenter.base.writing import atomic_write, check_writable
from segmenter.files.corpora.catalog import Corpus, Split, data_folder

HOST = "https://raw.githubusercontent.com"
ATTEMPTS = 4
TIME_OUT, FIRST_PAUSE, LONGEST_PAUSE = 30.0, 0.5, 30.0  # seconds
_LARGEST = 256 << 20


def blob_id(content: bytes) -> str:
    return hashlib.sha1(b"blob %d\0%b" % (len(content), content), usedforsecurity=False).hexdigest()


def _download(url: str, on_progress: OnProgress) -> bytes:
    with urlopen(url, timeout=TIME_OUT) as response:
        announced = response.headers.get("Content-Length", "")
        total, content = int(announced) if announced.isdigit() else None, bytearray()
        while len(content) < _LARGEST and (chunk := response.read(1 << 16)):
            content += chunk
            on_progress(Progress(unquote(url.rpartition("/")[2]), len(content), total, in_bytes=True))
    if total and len(content) < total:
        raise IncompleteRead(b"")
    return bytes(content)


def _download_patiently(url: str, on_progress: OnProgress) -> bytes:
    for attempt in range(1, ATTEMPTS + 1):
        pause = FIRST_PAUSE * 2 ** (attempt - 1)
        try:
            return _download(url, on_progress)
        except HTTPError as error:
            cause, asked = f"HTTP {error.code}", error.headers.get("Retry-After", "")
            if error.code < 500 and error.code not in (408, 429):
                break
            pause = min(int(asked), LONGEST_PAUSE) if asked.isdigit() else pause
        except IncompleteRead:
            cause = "the download was cut short"
        except (OSError, HTTPException) as error:
            cause = str(getattr(error, "reason", error))
        except ValueError:
            cause = "not a URL"
            break
        if attempt < ATTEMPTS:
            time.sleep(pause)
    raise DownloadError(f"{url}: {cause}. Try again later, or set SEGMENTER_MIRROR to another host.")


def url_of(corpus: Corpus, split: Split) -> str:
    """SEGMENTER_MIRROR is what stands before the repository's name, or a whole address with three fields."""
    form = (os.environ.get("SEGMENTER_MIRROR") or HOST).rstrip("/")
    form = form if "{path}" in form else form + "/{repo}/{commit}/{path}"
    fields = {"repo": split.repository or corpus.repository, "commit": split.commit or corpus.commit}
    for name, value in (fields | {"path": quote(split.source)}).items():
        form = form.replace(f"{{{name}}}", value)
    return form if "://" in form else f"https://{form}"


def fetch(corpus: Corpus, split: Split, on_progress: OnProgress) -> bool:
    """Put a split on disk. False if it was there, intact, already."""
    target = data_folder() / split.path
    if not split.blob:
        if target.is_file():
            return False
        raise DownloadError(f"{target}: is not published in this form. {split.how_to_make(corpus)}")
    try:
        if target.is_file() and blob_id(target.read_bytes()) == split.blob:
            return False
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(
            f"{target}: {error.strerror}. Set SEGMENTER_DATA to a folder that you can write."
        ) from None
    check_writable(target)
    url = url_of(corpus, split)
    content = _download_patiently(url, on_progress)
    if blob_id(content) != split.blob:
        raise DownloadError(
            f"{url}: the checksum is wrong, so nothing was saved. Try another SEGMENTER_MIRROR."
        )
    with atomic_write(target) as file:
        file.write(content)
    return True
