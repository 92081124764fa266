"""The converted corpus, as word/tag text with brackets around names, in the cache."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from pathlib import Path

from segmenter.files.corpora.catalog import locate
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import read_word_list
from segmenter.recipes.made_files import as_file
from segmenter.recipes.natural.aligning import Token, aligned
from segmenter.recipes.natural.decisions import Decisions
from segmenter.recipes.natural.words import natural_words
from segmenter.recipes.word_tags import with_possible_tags

NAME = "gsd-natural"
SOURCES = ("uner", "gsd", "cedict", "wordfreq")
_USUAL_TAGS = {
    "v": "VV VC MD SFV",
    "a": "JJ PFA SFA",
    "n": "NN SFN",
    "nz": "NNP",
    "nx": "FW",
    "m": "CD",
    "q": "NNB",
    "r": "DT PRP PRD WP",
    "d": "RB",
    "p": "IN BB",
    "c": "CC",
    "u": "DEC DEV AS XX",
    "y": "UH",
    "w": "PU",
}
_OUR_TAG = {theirs: ours for ours, all_theirs in _USUAL_TAGS.items() for theirs in all_theirs.split()}


def _tag(token: Token, decisions: Decisions, usual_types: dict[str, str]) -> str:
    word, theirs = token.text, token.tag
    if theirs.islower() or (theirs, word) in decisions.tags:
        return decisions.tags.get((theirs, word), theirs)
    kind = decisions.dictionary.get(word)
    if theirs == "NNP":
        return usual_types.get(word, "nz")
    if kind == "idiom":
        return "i"
    return "vn" if theirs == "NN" and kind == "verb" and len(word) == 2 else _OUR_TAG.get(theirs, "n")


def _items(
    tokens: list[Token], decisions: Decisions, usual_types: dict[str, str], strict: bool
) -> Iterator[str]:
    """If `strict`, a word outside a name never has a name's tag, from which a reader would make a name."""
    for number, group in groupby(tokens, key=lambda token: token.name):
        own = list(group)
        tags = [_tag(token, decisions, usual_types if number or not strict else {}) for token in own]
        tags = with_possible_tags(Sentence([token.text for token in own], tags=tags)).tags or []
        items = [f"{token.text}/{tag}" for token, tag in zip(own, tags, strict=True)]
        if number and len(own) == 1 and (strict or tags[0] != "nx"):
            items = [f"{own[0].text}/{own[0].name_type}"]
        elif number and len(own) > 1:
            items[0], items[-1] = f"[{items[0]}", f"{items[-1]}]{own[0].name_type}"
        yield from items


@cache
def converted(split: str) -> tuple[list[list[Token]], Decisions]:
    dictionary, counts = (read_word_list(locate(name, "words")) for name in ("cedict", "wordfreq"))
    sentences = aligned(read_corpus(locate("uner", split)), locate("gsd", split), dictionary.simplified)
    decisions = Decisions.read(dictionary, counts)
    return [natural_words(tokens, decisions) for tokens in sentences], decisions


def _usual_types(sentences: list[list[Token]]) -> dict[str, str]:
    """Of the words that are a whole name somewhere."""
    types = defaultdict[str, Counter[str]](Counter)
    for tokens in sentences:
        sizes = Counter(token.name for token in tokens)
        for token in tokens:
            if token.name and sizes[token.name] == 1:
                types[token.text][token.name_type] += 1
    return {word: counts.most_common(1)[0][0] for word, counts in types.items()}


def natural_corpus(split: str) -> Path:
    """`train` or `dev`; or `names`, which is `train` for a chunker."""
    sentences, decisions = converted("dev" if split == "dev" else "train")
    places = dict.fromkeys((word for word, kind in decisions.dictionary.items() if kind == "place"), "ns")
    usual_types = places | _usual_types(converted("train")[0])
    lines = (" ".join(_items(tokens, decisions, usual_types, split == "names")) for tokens in sentences)
    return as_file(f"{NAME}-{split}", lines)
