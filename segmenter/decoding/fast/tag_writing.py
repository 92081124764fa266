"""Tagging the kernel's output without making a Python object for any word."""

import numpy as np

from segmenter.arrays import I16, I64, U8
from segmenter.decoding.fast.utf8 import LINE_FEED
from segmenter.decoding.labelling import Labeller
from segmenter.decoding.separator import FIELD_SEPARATOR
from segmenter.features.tokens import TOKEN_REACH, Tokens
from segmenter.jit import compiled
from segmenter.text.properties import to_codes

_SEPARATOR = ord(FIELD_SEPARATOR)
_BLANKS = FIELD_SEPARATOR + f"\n{FIELD_SEPARATOR}" * TOKEN_REACH


def _tokens(separated: str) -> Tokens:
    codes = to_codes(_BLANKS + separated.replace("\n", _BLANKS))
    separators = np.flatnonzero(codes == _SEPARATOR)
    lengths = np.diff(separators) - 1
    starts, lengths = separators[:-1][lengths > 0] + 1, lengths[lengths > 0]
    blanks = np.flatnonzero(codes[starts] == LINE_FEED)[::TOKEN_REACH]
    return Tokens(codes, starts, lengths, np.stack([blanks[:-1] + TOKEN_REACH, blanks[1:]], axis=1))


def _write(separated: U8, labels: I16, suffixes: U8, suffix_sizes: I64, output: U8) -> int:
    at, written, word = 0, 0, TOKEN_REACH
    while at < len(separated):
        start = at
        while separated[at] != _SEPARATOR and separated[at] != LINE_FEED:
            output[written] = separated[at]
            at, written = at + 1, written + 1
        if at > start:
            for i in range(suffixes.shape[1]):
                output[written + i] = suffixes[labels[word], i]
            written, word = written + suffix_sizes[labels[word]], word + 1
        output[written] = separated[at]
        word += TOKEN_REACH if separated[at] == LINE_FEED else 0
        at, written = at + 1, written + 1
    return written


def tag_lines(separated: memoryview, tagger: Labeller) -> memoryview:
    """Lines of words with FIELD_SEPARATOR between them, with `/tag` after each word."""
    labels = tagger.label(_tokens(str(separated, "utf-8")))
    names = np.array([f"/{label}".encode("utf-8", "replace") for label in tagger.model.labels])
    suffixes, sizes = names.view(np.uint8).reshape(len(names), -1), np.array([len(name) for name in names])
    output = np.empty(len(separated) + len(labels) * suffixes.shape[1], np.uint8)
    return output[
        : compiled(_write)(np.frombuffer(separated, np.uint8), labels, suffixes, sizes, output)
    ].data
