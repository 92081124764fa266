"""Names in People's Daily, which writes a surname and a given name as two words."""

from segmenter.files.corpora.chunk_labels import Chunk
from segmenter.files.corpora.sentence import Sentence

PERSON = "nr"
ENTITY_TAGS = (PERSON, "ns", "nt")
_DOUBLE_SURNAMES = frozenset(
    "欧阳 司马 诸葛 上官 司徒 东方 皇甫 尉迟 公孙 慕容 夏侯 令狐 端木 南宫 宇文 长孙".split()
)


def _name_lengths(run: list[str]) -> list[int]:
    """How many words each person takes in a run of name words, which may hold several people."""
    lengths, at = [], 0
    while at < len(run):
        sizes = [len(word) for word in run[at : at + 4]]
        if sizes[:3] == [1, 1, 2]:  # a married woman's two surnames, unless two-word names explain the run
            taken = 3 if len(run) - at == 3 or (len(run) - at) % 2 else 2
        elif len(sizes) > 1 and (sizes[0] == 1 or run[at] in _DOUBLE_SURNAMES) and sizes[1] <= 2:
            taken = 2
        else:  # a pair on its own is a Japanese name or a rare surname
            taken = 2 if len(run) == len(sizes) == 2 and sizes[0] == 2 and sizes[1] <= 3 else 1
        lengths.append(taken)
        at += taken
    return lengths


def join_names(sentence: Sentence) -> Sentence:
    """The sentence with each person's name as one word. One without tags is returned as it is."""
    old_tags = sentence.tags
    if not old_tags or PERSON not in old_tags:
        return sentence
    words: list[str] = []
    tags: list[str] = []
    new_index: list[int] = []
    while (at := len(new_index)) < len(old_tags):
        end = at + 1
        while old_tags[at] == PERSON and end < len(old_tags) and old_tags[end] == PERSON:
            end += 1
        for length in _name_lengths(sentence.words[at:end]) if end > at + 1 else (1,):
            start = len(new_index)
            new_index += [len(words)] * length
            words.append("".join(sentence.words[start : start + length]))
            tags.append(old_tags[at])
    chunks = sentence.chunks and [
        (new_index[a], new_index[b - 1] + 1, kind) for a, b, kind in sentence.chunks
    ]
    return Sentence(words, sentence.line, tags, chunks)


def tagged_entities(tags: list[str], brackets: list[Chunk] | None = None) -> list[Chunk]:
    """Persons, places and organisations: the brackets of those types, and such words outside them."""
    chunks = [chunk for chunk in brackets or () if chunk[2] in ENTITY_TAGS]
    covered = {at for start, end, _ in chunks for at in range(start, end)}
    chunks += [(at, at + 1, tag) for at, tag in enumerate(tags) if tag in ENTITY_TAGS and at not in covered]
    return sorted(chunks)
