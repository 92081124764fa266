"""The people that `--adapt` finds in 红楼梦, and its cut of a web novel. It is tuned on those."""

from statistics import fmean

from benchmarks.common import table
from benchmarks.review import Gold
from segmenter import Documents, Segmenter, count
from segmenter.analysis.new_words import cast
from segmenter.files.corpora.catalog import locate

PEOPLE = "宝玉 黛玉 宝钗 凤姐 贾母 袭人 平儿 探春 晴雯 贾琏 贾政 紫鹃 鸳鸯 湘云 香菱 李纨 薛蟠 惜春 麝月 妙玉"


def shares(model, adapt):
    """Of each one's mentions, those that `count --pos nr` gives under that very name. 林黛玉 is another."""
    path = locate("hongloumeng", "raw")
    counts, text = (
        dict(count(Documents(path), None, Segmenter(model), pos="nr", adapt=adapt)),
        path.read_text("utf-8"),
    )
    return {name: counts.get(name, 0) / text.count(name) for name in PEOPLE.split()}


def row(model="general", adapt=True):
    return 100 * fmean(shares(model, adapt).values()), Gold("novel").scores(Segmenter(model), adapt=adapt)


def tuning_rows():
    usual = cast.THRESHOLDS
    for name, value in usual._asdict().items():
        for factor in (0.7, 1.4):
            cast.THRESHOLDS = usual._replace(**{name: value * factor})
            yield f"`{name}` {value * factor:.3g}", *row()


def main():
    headers = ["", "Mentions counted, %", "The web novel: F1, X"]
    flags = {"": False, " --adapt": True}
    table(
        "A cast",
        headers,
        ((f"`{m}{flag}`", *row(m, flags[flag])) for m in ("general", "open") for flag in flags),
    )
    table("Other thresholds", headers, tuning_rows())
