"""The unit in which all input is read and worked on."""

from segmenter.base.records import record


@record
class Block:
    """Whole lines, each ending in LF. `data` is meant to be UTF-8, but only `Reader.decode` checks."""

    data: bytes
    first_line: int
