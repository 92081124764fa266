"""Going twice through texts that may come only once, in bounded memory."""

import marshal
from collections.abc import Callable, Collection, Iterable, Iterator

from segmenter.base.storage import spooled
from segmenter.cutting.pipeline import batches


def replayable(texts: Iterable[str]) -> Callable[[], Iterable[str]]:
    if isinstance(texts, Collection):
        return lambda: texts
    spool = spooled(marshal.dumps(list(map(str.__str__, batch))) for batch in batches(texts))

    def replay() -> Iterator[str]:
        spool.seek(0)
        while True:
            try:
                yield from marshal.load(spool)
            except EOFError:
                return

    return replay
