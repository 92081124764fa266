"""Finding the ends of sentences again, in gold sentences that are joined with nothing between them."""

import re
from itertools import accumulate

from benchmarks.common import sentences, table
from segmenter import Segmenter
from segmenter.training.counts import Counts

JOINED = 20
STOPS, CLOSERS = set("。！？"), set("”’』」）")


def _of_paragraph(words):
    """People's Daily marks none: one ends after a stop that is a word, and any closing marks."""
    start, is_ending = 0, False
    for at, word in enumerate(words):
        if is_ending and word not in STOPS | CLOSERS:
            yield "".join(words[start:at])
            start = at
        is_ending = word in STOPS or (is_ending and word in CLOSERS)
    if is_ending:  # else it is a headline
        yield "".join(words[start:])


def gold(name):
    if name == "gsd":
        return [sentence.text for sentence in sentences(name, "dev")]
    return [text for paragraph in sentences(name)[-2000:] for text in _of_paragraph(paragraph.words)]


def ours(text):
    return [sentence.end for sentence in Segmenter().sentences(text)]


def at_every_stop(text):
    return [stop.end() for stop in re.finditer("[。！？]", text)]


def score(name, ends_of=ours):
    """Of the ends inside each text."""
    texts = gold(name)
    groups = [texts[at : at + JOINED] for at in range(0, len(texts), JOINED)]
    pairs = ((list(accumulate(map(len, group))), ends_of("".join(group))) for group in groups)
    return Counts.total(Counts.of_sets(wanted[:-1], set(found) - {wanted[-1]}) for wanted, found in pairs)


def main():
    systems = {"`sentences`": ours, "A break after every 。！？": at_every_stop}
    rows = (
        (label, *(100 * score(name, each).f1 for name in ("gsd", "peoples-daily")))
        for label, each in systems.items()
    )
    table("Sentences: F1 of their ends", ["", "GSD's dev set", "People's Daily"], rows)
