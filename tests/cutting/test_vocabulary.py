import random
from contextlib import nullcontext

from segmenter.cutting import vocabulary as module
from segmenter.cutting.pipeline import pretokenized
from tests.support import plain_path


def test_words_get_their_own_numbers_as_the_table_grows(monkeypatch):
    monkeypatch.setattr(module, "_FIRST_SLOTS", 16)
    pick, vocabulary = random.Random(0), module.Vocabulary()
    for path in [plain_path] * 2 + [nullcontext] * 4:
        words = ["".join(pick.choices("a\0长𠮷", k=pick.randint(1, 7))) for _ in range(900)]
        found = pretokenized(" ".join(words) + "\n")
        with path():
            numbers = vocabulary.number(found.passage, found.starts, found.ends)
        assert vocabulary.texts(numbers) == words and len(set(numbers)) == len(set(words))
        lengths = vocabulary.column("length", lambda new: new.lengths)
        assert lengths[numbers].tolist() == list(map(len, words))
