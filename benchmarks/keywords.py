"""Keywords against the authors' own. The weights are fitted on the first half of the abstracts."""

import segmenter
from benchmarks.common import table
from benchmarks.timing import alternate_calls, exhaust
from segmenter import Segmenter
from segmenter.recipes.tables.sources import abstracts
from segmenter.training.counts import Counts


def rows():
    import jieba.analyse

    jieba.setLogLevel("ERROR")
    texts, wanted = zip(*abstracts(), strict=True)

    def ours(**options):
        return lambda: ([text for text, _ in each] for each in segmenter.keywords(texts, top=5, **options))

    systems = {
        "`tfidf`": ours(),
        "`tfidf -m open`": ours(segmenter=Segmenter("open")),
        "`textrank`": ours(method="textrank"),
        "`tfidf --idf own`": ours(idf="own"),
        "`tfidf --words`": ours(phrases=False),
        "jieba's TF-IDF": lambda: (jieba.analyse.extract_tags(text, 5) for text in texts),
        "jieba's TextRank": lambda: (jieba.analyse.textrank(text, 5) for text in texts),
    }
    times = alternate_calls({name: lambda run=run: exhaust(run()) for name, run in systems.items()}, 3)
    peer = times["jieba's TF-IDF"]
    for name, run in systems.items():
        counts = list(map(Counts.of_sets, map(set, wanted), run()))
        halves = [100 * Counts.total(part).f1 for part in (counts[:500], counts[500:], counts)]
        yield name, *halves, f"{peer / times[name]:.1f}×"


def main():
    headers = ["", "First half", "Second half", "All", "Speed against jieba's TF-IDF"]
    table("Keywords: F1 of the first five", headers, rows())
