"""Compiling ahead of time. Building the package runs the same exercises, and ships what they compile."""

import io
import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from segmenter.api.classifier import Classifier
from segmenter.api.files import cut_files
from segmenter.api.loading import load_model
from segmenter.api.segmenter import Segmenter
from segmenter.base.cache import VARIABLE, cache_folder, is_writable
from segmenter.base.errors import OutputError
from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.base.storage import Paths, StrPath, as_paths, bundled_folder
from segmenter.cutting.choosing import compiled_backend
from segmenter.jit import NoKernel, Tier, announcing_compilations, host, kernels
from segmenter.jit.tier import BUILDING_TABLES
from segmenter.model.bundled import BUNDLED, DEFAULT, IS_OPEN_ONLY, set_of

_SAMPLE = "王小红在北京研究自然语言。" * 20


def _patient(**options: StrPath) -> Segmenter:
    segmenter = Segmenter(**options)  # type: ignore[arg-type]
    segmenter._tier = Tier.patient()
    return segmenter


def _cutting_plainly(segmenter: Segmenter) -> Segmenter:
    """So that an exercise need not wait for the cutting kernel, which another core may be compiling."""
    segmenter._pipeline().backends._wait = math.inf
    return segmenter


def _cut(model: StrPath, engine: str = "crf") -> None:
    _patient(model=model, engine=engine).cut(_SAMPLE)


def _cut_with_each_set() -> None:
    """One exercise, so that no two workers compile the cutting kernel. The second cut is for its tables."""
    _cut(DEFAULT.model)
    _cut("open")


def _run_stages() -> None:
    segmenter = _patient()
    for _ in range(2):  # forbidden words have kernels of their own
        cut_files(None, io.BytesIO(), _cutting_plainly(segmenter), text=_SAMPLE, confidence=True)
        next(segmenter.cut_many([_SAMPLE], mode="search"))
        segmenter.explain(_SAMPLE[:12])
        segmenter.remove_word("北京")
    _cutting_plainly(_patient(granularity="long", patterns="北京")).tokenize(_SAMPLE)
    next(_cutting_plainly(segmenter).cut_many([_SAMPLE], mode="terms"))
    from segmenter.cutting.output.packing import packed

    packed(_cutting_plainly(segmenter)._pipeline().run_texts([_SAMPLE]), Tier.patient())


def _tag(**models: StrPath) -> None:
    segmenter = _cutting_plainly(_patient(**models))
    cut_files(None, io.BytesIO(), segmenter, text=_SAMPLE, tags=True, entities="chunker" in models)


def _tag_with_any_labels() -> None:
    """A user's tagger may have a number of labels that no bundled one has."""
    segmenter = _cutting_plainly(_patient())
    compiled = segmenter._wings.taggers.tagger.compiled(Tier.patient())
    before, compiled.has_own_kernel = compiled.has_own_kernel, False
    segmenter.tag(_SAMPLE)
    compiled.has_own_kernel = before


def _parse(parser: StrPath) -> None:
    for search in ("island", "exhaustive"):
        Segmenter().parse(_SAMPLE[:12], parser=parser, search=search)


def _train() -> None:
    from segmenter.files.corpora.sentence import Sentence
    from segmenter.training.options import Options
    from segmenter.training.prepared import Data
    from segmenter.training.segmenting import fit_segmenter

    sentences = [Sentence(["我", "爱", "北京"])] * 2
    fit_segmenter(Data(sentences, sentences, raw_lines=["我爱北京"]), Options(epochs=3))


def _use(name: StrPath) -> None:
    """Do a little of every job that this model can."""
    match load_model(name).task:
        case "segment":
            _cut(name)
            _cut(name, "hmm")
        case "pos":
            _tag(tagger=name)
        case "chunk":
            _tag(chunker=name)
        case "parse":
            _parse(name)
        case _:
            Classifier(name).classify(_SAMPLE)


# Together these need every kernel that the package ships. The longest comes first.
EXERCISES: list[Callable[[], None]] = [
    _cut_with_each_set,
    _train,
    _run_stages,
    *([] if IS_OPEN_ONLY else [partial(_parse, "sinica")]),
    *(
        partial(_tag, model=model, chunker=set_of(model).chunker)
        for model in dict.fromkeys([DEFAULT.model, "open"])
    ),
    partial(_tag, tagger="cantonese-pos"),
    _tag_with_any_labels,
]


def warm(models: Paths = None, *, on_progress: OnProgress = unwatched) -> Path:
    """Cache whatever machine code and tables did not come with the package, so that no later run makes them.

    Args:
        models: Your own, beside the bundled ones.
        on_progress: Is called with a Progress now and then.
    Returns:
        The cache's folder.
    Raises:
        OutputError: It cannot be written.
        ModelError: A model cannot be loaded.
    """
    root = cache_folder()
    if root is None or not is_writable(root):
        raise OutputError(f"{root or 'the cache'}: cannot be written. Set {VARIABLE} to a folder that can.")
    names = [*BUNDLED, *as_paths(models)]
    for name in names:
        load_model(name)
    steps: list[Callable[[], None]] = [*EXERCISES, *(partial(_use, name) for name in names)]
    with announcing_compilations(unwatched):
        for done, step in enumerate(steps):
            on_progress(Progress("Compiling", done, len(steps)))
            step()
    return root


def compiled_code_status() -> str:
    """Whether a large job would run as machine code from its start, found by loading the cutting kernel."""
    try:
        compiled_backend(Segmenter()._pipeline().settings, Tier(BUILDING_TABLES))
    except NoKernel as reason:
        return f"compiled code is not in use, since {reason}"
    origin = "came with the package" if kernels.origins == {bundled_folder("compiled")} else "is cached"
    return f"compiled code is in use, for {host.level().description}; it {origin}"
