"""`segmenter.keywords`."""

import json
import os
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from segmenter.analysis.keywords.background import bundled_background
from segmenter.analysis.keywords.idf import counted_idf, read_idf
from segmenter.analysis.keywords.phrases import METHODS, Finder
from segmenter.analysis.keywords.ranking import Keyword, keywords_of
from segmenter.api.count import check_destination
from segmenter.api.destinations import TABLE_SUFFIXES, Destination, suffix_of, write_table, writer_to
from segmenter.api.documents import files_of, watched
from segmenter.api.pretokenized import all_taken_as_cut
from segmenter.api.replaying import replayable
from segmenter.api.segmenter import Segmenter, shared_segmenter
from segmenter.base.errors import OptionError, require_choice
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import StrPath
from segmenter.cutting.pipeline import Request, batches
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.text.folding import Folding

OWN_IDF = "own"


@lru_cache(maxsize=8)
def _finder(folding: Folding, dropped: WordFilter, method: str, idf_file: tuple[str, int] | None) -> Finder:
    """The same one for call after call, since vocabularies remember what it makes of their words."""
    return Finder(bundled_background(), folding, dropped, method, idf_file and read_idf(idf_file[0], folding))


def _write(results: Iterable[list[Keyword]], output: Destination, format: str) -> None:
    if suffix_of(output) in TABLE_SUFFIXES:
        rows = [(at, text, round(w, 4)) for at, found in enumerate(results, 1) for text, w in found]
        write_table(["document", "keyword", "weight"], rows, output)
        return
    with writer_to(output) as write:
        for found in results:
            if format == "jsonl":
                listed = [{"text": text, "weight": float(f"{weight:.4g}")} for text, weight in found]
                line = json.dumps({"keywords": listed}, ensure_ascii=False, separators=(",", ":"))
            else:
                line = " ".join(text for text, _ in found)
            write(f"{line}\n".encode("utf-8", "replace"))


def keywords(
    texts: Iterable[str],
    output: Destination | None = None,
    segmenter: Segmenter | None = None,
    *,
    top: int = 10,
    method: str = "tfidf",
    idf: StrPath | None = None,
    phrases: bool = True,
    pos: str | Collection[str] | None = None,
    adapt: bool = False,
    pretokenized: bool = False,
    together: bool = False,
    format: str = "text",
    on_progress: OnProgress = unwatched,
) -> Iterator[list[Keyword]]:
    """Find the keywords of each document.

    Args:
        texts: Strings, or `Documents`. Each is a document.
        output: Write the keywords there instead: a .csv, .xlsx or text file, or a binary stream.
        segmenter: By default, `Segmenter()`.
        top: How many for each document.
        method: How words are weighed: "tfidf" or "textrank".
        idf: A file in jieba's format, or "own" to count the texts themselves. By default, the bundled table.
        phrases: False gives single words.
        pos: Only words of these parts of speech, as "n,v" or a collection.
        pretokenized: As for `count`.
        together: Rank all texts as one document.
        format: Of a text file: "text", or "jsonl", which has the weights too.
        adapt, on_progress: As for `cut_files`.
    Returns:
        Each document's Keywords, best first; with `output`, nothing more.
    Raises:
        InputError, OutputError, OptionError: As `cut_files` does.
    """
    require_choice("--method", method, METHODS)
    require_choice("--format", format, ("text", "jsonl"))
    if top < 1:
        raise OptionError("--top must be 1 or more.")
    cutter, idf_file = segmenter or shared_segmenter(), os.fspath(idf) if idf and idf != OWN_IDF else None
    check_destination(output, [*files_of(texts), *cutter._inputs(), *filter(None, [idf_file])])
    texts, tags = watched(texts, "Finding keywords", on_progress), cutter._checked_tags(pos, pretokenized)
    folding, own = cutter._pipeline().settings.model.folding, None

    def cut(texts: Iterable[str], request: Request) -> Iterator[Segmentation]:
        if pretokenized:
            return all_taken_as_cut(texts, cutter._pipeline(), request)
        return map(cutter._pipeline().numbered, cutter._run(texts, request))

    if (adapt := adapt and not pretokenized) or idf == OWN_IDF:
        replay = replayable(texts)
        cutter = cutter._adapted(map("\n".join, batches(replay()))) if adapt else cutter
        if idf == OWN_IDF:
            own = counted_idf(cut(replay(), Request()), folding)
        texts = replay()
    pipeline = cutter._pipeline()
    version = (
        (idf_file, os.stat(idf_file).st_mtime_ns if os.path.exists(idf_file) else 0) if idf_file else None
    )
    finder = _finder(folding, pipeline.filter, method, version)
    finder = replace(finder, idf=own) if own else finder
    if together:  # a full stop keeps one text's last word from being the next one's neighbour
        texts, finder = (
            [("\n。\n" if pretokenized else "。\n").join(texts)],
            replace(finder, is_ordered=False),
        )
    found = cut(texts, Request(tags=bool(tags), drops=False))
    results = (each for batch in found for each in keywords_of(batch, finder, top, phrases, tags))
    if output is not None:
        _write(results, output, format)
    return results
