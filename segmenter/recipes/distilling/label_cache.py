"""A teacher's labels on disk, since they may have taken hours. Lines are only added, each with a checksum."""

import zlib
from contextlib import suppress

from segmenter.base.cache import place_for, places

_FILES_KEPT = 20


class LabelCache:
    """By sentence: for each of its characters but whitespace, the chance of a cut before it, in 255ths."""

    def __init__(self, teacher_checksum: str) -> None:
        self._name = f"labels/{teacher_checksum[:24]}.tsv"
        self.labels: dict[str, bytes] = {}
        for path in places(self._name):
            with suppress(OSError), path.open("rb") as lines:
                for line in lines:
                    checksum, _, rest = line.rstrip(b"\n").partition(b"\t")
                    if checksum == b"%08x" % zlib.crc32(rest) and rest:
                        chances, _, sentence = rest.decode().partition("\t")
                        self.labels[sentence] = bytes.fromhex(chances)

    def add(self, labels: dict[str, bytes]) -> None:
        self.labels |= labels
        rows = (f"{chances.hex()}\t{sentence}".encode() for sentence, chances in labels.items())
        if path := place_for(self._name, _FILES_KEPT):
            with suppress(OSError), path.open("ab") as file:
                # The first line feed ends whatever an interrupted run left unfinished.
                file.write(b"\n" + b"".join(b"%08x\t%b\n" % (zlib.crc32(row), row) for row in rows))
