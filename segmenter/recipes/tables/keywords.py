"""Makes models/keywords.table and the default stop words."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from segmenter import Segmenter, read_lines
from segmenter.analysis.hashes import string_hashes
from segmenter.analysis.keywords import background as stored
from segmenter.analysis.keywords.phrases import METHODS, Finder
from segmenter.base.arrays import Array
from segmenter.base.storage import PACKAGE, bundled_folder
from segmenter.cutting.pipeline import Request
from segmenter.cutting.stages.dropping import DEFAULT_STOPWORDS_FILE
from segmenter.files.corpora.catalog import expand_groups, locate
from segmenter.model.archive import write_archive
from segmenter.model.features.trie import Strings
from segmenter.recipes.tables.sources import abstracts, word_list

MODEL = "open"  # so that a company may ship what this makes
DOCUMENT = 300  # characters of raw text that count as one
USES = {"noun": "n nr ns nt nz nx Ng vn an j s", "verb": "v Vg i l", "modifier": "a b z Ag ad vd h k"}
USE_OF = {tag: stored.USES.index(use) for use, tags in USES.items() for tag in tags.split()}
FUNCTION, PENALTY = stored.USES.index("function"), 1.0
# Function words that their tags or their spread do not give away: light nouns, an adverb with 有 or 是, and a
# demonstrative with its measure word.
LIGHT_NOUNS = "时候 东西 事情 样子 方面".split()
LIGHT_VERBS = [adverb + verb for adverb in "还就也都只" for verb in "有是"]
DEMONSTRATIVES = [word + measure for word in "这那哪每" for measure in "家款份位边次种些点条件样儿"]
# … and those that the tagger misses, or that another model cuts otherwise.
OTHER_FUNCTION_WORDS = """
一些 一切 不少 不用 不断 么 些 他人 别 去 同 同时 同样 否则 啥 如此 就要 当然 必须
怎样 时 更是 最终 有些 有人 有时候 此外 经过 而是 者 至 连 通过 进一步 多久 好多
""".split()
NOT_FUNCTION_WORDS = """
东北 东南 西北 西南 周 周边 单 款 代 偏 成 容易 正式 随机 不同 充分 彻底 迅速 及时 直接
自动 长期 定期 提前 大量 任意 共同 依据 六十
""".split()
Uses = Counter[tuple[str, str]]
Shares = list[dict[str, float]]
PIPELINE = Segmenter(MODEL)._pipeline()
FOLDING = PIPELINE.settings.model.folding


def hashes_of(words: Iterable[str]) -> Array:
    return string_hashes(Strings.of(list(words)), FOLDING)


def tagged_raw_text() -> tuple[Uses, Shares]:
    """How often each word has each tag; and for each set, the share of its documents that hold each word."""
    uses, shares = Uses(), []
    for name in expand_groups(["raw"]):
        text, holding = " ".join(read_lines(locate(name, "raw")))[:600_000], Counter[str]()
        documents = [text[at : at + DOCUMENT] for at in range(0, len(text), DOCUMENT)]
        for tagged in Segmenter(MODEL).tag_many(documents):
            uses.update(tagged)
            holding.update({word for word, _ in tagged})
        shares.append({word: count / len(documents) for word, count in holding.items()})
    return uses, shares


def word_properties(uses: Uses, shares: Shares) -> tuple[Array, Array]:
    """A word's IDF is from the mean of two chances to be in a document: the raw text's, and its count's."""
    chances, by_use = (
        defaultdict[Any, float](float),
        defaultdict[Any, Array](lambda: np.array([0.6, 0.3, 0.1, 0])),
    )
    counts = word_list("wordfreq")
    for key, count in zip(stored.word_keys(hashes_of(counts.words)).tolist(), counts.counts, strict=True):
        chances[key] += -math.expm1(-count / 1e9 * DOCUMENT * 0.6) / 2
    for share in shares:
        for key, chance in zip(stored.word_keys(hashes_of(share)).tolist(), share.values(), strict=True):
            chances[key] += chance / len(shares) / 2
    keys = stored.word_keys(hashes_of(word for word, _ in uses)).tolist()
    for key, ((_, tag), times) in zip(keys, uses.items(), strict=True):
        by_use[key][USE_OF.get(tag, FUNCTION)] += times
    keys = sorted(key for key, chance in chances.items() if chance >= 3e-5)
    idf = [max(-math.log(chances[key] + 1e-5), 0) * stored.IDF_STEPS for key in [*keys, None]]
    rows = np.array([by_use[key] for key in [*keys, None]])
    properties = np.column_stack([idf, 255 * rows / rows.sum(axis=1, keepdims=True)])
    return np.array(keys, np.int32), np.rint(properties).astype(np.uint8)


def stopwords(uses: Uses, shares: Shares) -> list[str]:
    """Common words that are mostly function words, and any word that is common in nearly every set."""
    total, function = Counter[str](), Counter[str]()
    for (word, tag), count in uses.items():
        total[word] += count
        function[word] += count * (tag in ("u", "y", "p", "c", "r", "d", "e", "f", "k", "q", "m"))
    spread = {word: sum(share.get(word, 0) >= 0.002 for share in shares) for word in total}
    chosen = [w for w in total if function[w] >= 0.7 * total[w] and total[w] >= 100 and spread[w] >= 6]
    nominal = {word: sum(uses[word, tag] for tag in ("n", "a", "ad")) for word in total}
    everywhere = [w for w in total if sum(share.get(w, 0) >= 0.05 for share in shares) >= 8]
    chosen += [word for word in everywhere if nominal[word] < total[word] / 2]
    own = LIGHT_NOUNS + LIGHT_VERBS + DEMONSTRATIVES + OTHER_FUNCTION_WORDS
    wanted = set(hashes_of(chosen + own).tolist()) - set(hashes_of(NOT_FUNCTION_WORDS).tolist())
    traditional = [word.translate(str.maketrans("这点条样儿种边还", "這點條樣兒種邊還")) for word in own]
    common = list({*(word for word in total if total[word] >= 3), *own, *traditional})
    forms = (word for word, key in zip(common, hashes_of(common).tolist(), strict=True) if key in wanted)
    return sorted(word for word in forms if word.isalpha() and min(word) >= "一")


def bloom(words: list[str], bits: int) -> Array:
    marks = np.zeros(bits, np.bool_)
    for places in stored.bloom_places(hashes_of(words), bits):
        marks[places] = True
    return np.packbits(marks, bitorder="little")


def fitted(background: stored.Background, method: str, examples: list[tuple[str, list[str]]]) -> list[float]:
    """A logistic regression, by Newton's method."""
    found = PIPELINE.numbered(PIPELINE.run_texts([text for text, _ in examples], Request()))
    owners, firsts, lasts, evidence, _ = Finder(background, FOLDING, PIPELINE.filter, method).phrases(
        found, None
    )
    texts = found.passage.texts(found.starts[firsts], found.ends[lasts])
    wanted = np.array([text in examples[at][1] for text, at in zip(texts, owners, strict=True)])
    weights = np.zeros(len(evidence))
    for _ in range(15):
        chances = 1 / (1 + np.exp(-weights @ evidence))
        curvature = (evidence * chances * (1 - chances)) @ evidence.T + PENALTY * np.eye(len(weights))
        weights += np.linalg.solve(curvature, evidence @ (wanted - chances) - PENALTY * weights)
    return weights.round(4).tolist()


def build() -> None:
    uses, shares = tagged_raw_text()
    (PACKAGE / DEFAULT_STOPWORDS_FILE).write_text("\n".join(stopwords(uses, shares)) + "\n", "utf-8")
    titles = [word for word in word_list("wikipedia-titles").words if 1 < len(word) <= 10]
    terms = word_list("thuocl").words + [word for word in word_list("cedict").words if len(word) > 2]
    background = stored.Background(
        *word_properties(uses, shares), bloom(terms, 1 << 22), bloom(titles, 1 << 24), {}
    )
    weights = {method: fitted(background, method, abstracts()[:500]) for method in METHODS}
    arrays = {name: array for name, array in vars(background).items() if name != "weights"}
    write_archive(bundled_folder("models") / stored.FILE_NAME, {"weights": weights}, arrays)


if __name__ == "__main__":
    build()
