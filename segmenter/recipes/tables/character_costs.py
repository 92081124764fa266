"""Rebuild the table by which encodings are told apart."""

import math
from collections import Counter, defaultdict
from itertools import chain

from segmenter.base.storage import PACKAGE
from segmenter.files.corpora.catalog import locate
from segmenter.files.corpora.word_lists import read_word_list
from segmenter.files.reading import Reader

TEXTS = (
    ("cmrc2018", "common-voice-cn"),
    ("drcd",),
    ("kdconv", "reviews", "laws", "medical-dialogue"),
)  # all open
HEADER = "# -log P, then the characters that cost that much. Made by recipes/tables/character_costs.py.\n"


def main() -> None:
    cedict = read_word_list(locate("cedict", "words"))
    texts = [chain.from_iterable(Reader(locate(name, "raw")).lines() for name in kind) for kind in TEXTS]
    shares: defaultdict[str, float] = defaultdict(float)
    for text in (*texts, cedict.words):
        counts = Counter(cedict.simplified.get(character, character) for character in "".join(text))
        total = counts.total()
        for character, count in counts.items():
            shares[character] += count / total / 4
    for traditional, simplified in cedict.simplified.items():
        shares[traditional] = shares[simplified] / 2
    by_cost = defaultdict(list)
    for character, share in sorted(shares.items()):
        if share > 3e-6 and "\x7f" < character < "\ufff0":
            by_cost[round(-math.log(share))].append(character)
    rows = [f"{cost}\t{''.join(characters)}\n" for cost, characters in sorted(by_cost.items())]
    (PACKAGE / "files" / "character_costs.txt").write_text(HEADER + "".join(rows), "utf-8")


if __name__ == "__main__":
    main()
