"""`segmenter.Classifier`, and training one."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from segmenter import __version__
from segmenter.analysis.classes.labelled_texts import Columns, class_counts, read_labelled_texts
from segmenter.analysis.classes.model import TextClassifier
from segmenter.analysis.classes.predictions import Verdicts
from segmenter.api.documents import Documents, watched
from segmenter.api.files import adapted_to, write_each
from segmenter.api.segmenter import Segmenter
from segmenter.base.errors import InputError, OptionError
from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.base.storage import Paths, StrPath, as_paths
from segmenter.base.writing import check_output
from segmenter.cutting.output.jobs import Job
from segmenter.cutting.output.rendering import Renderer, cut_block
from segmenter.cutting.output.style import Style
from segmenter.cutting.pipeline import BARE
from segmenter.files.corpora.catalog import locate
from segmenter.files.destinations import Destination
from segmenter.files.reading import Block, Reader
from segmenter.jit import announcing_compilations
from segmenter.model.file import save_classifier
from segmenter.model.finding import load_classifier

_REASONS = 5


class Classifier:
    """Gives each text a class. Cut with the `segmenter` that it was trained with."""

    def __init__(self, model: StrPath, segmenter: Segmenter | None = None) -> None:
        self._model, self._segmenter = load_classifier(model), segmenter or Segmenter()
        self.labels = self._model.labels

    def _verdicts(self, texts: Iterable[str]) -> Iterator[Verdicts]:
        batches = self._segmenter._run(watched(texts, "", unwatched), BARE)
        pipeline = self._segmenter._pipeline()
        return (Verdicts(pipeline.numbered(found), self._model) for found in batches)

    def classify(self, text: str) -> str:
        """Its label, or "" if it has no words."""
        return next(self.classify_many([text]))

    def classify_many(self, texts: Iterable[str]) -> Iterator[str]:
        return (label for verdicts in self._verdicts(texts) for label in verdicts.labels())

    def explain(self, text: str) -> list[tuple[str, float]]:
        """The words that speak for its label over the runner-up, strongest first."""
        return next(self._verdicts([text])).reasons()[0]

    def classify_files(
        self,
        inputs: Paths,
        output: Destination,
        *,
        text: str | None = None,
        column: str | int | None = None,
        sheet: str | int | None = None,
        explain: bool = False,
        adapt: bool = False,
        encoding: str | None = None,
        errors: str = "strict",
        output_encoding: str = "utf-8",
        jobs: int | None = None,
        on_progress: OnProgress = unwatched,
        on_error: Callable[[InputError], object] | None = None,
    ) -> None:
        """Do `segmenter classify`."""

        def prepare(readers: Sequence[Reader]) -> Job:
            pipeline = (
                adapted_to(readers, self._segmenter, on_progress) if adapt else self._segmenter
            )._pipeline()
            renderer, form = Renderer(pipeline, BARE, Style()), "{}\t{}" if column is None else "{} ({})"
            renderer.expect(sum(reader.size() or 0 for reader in readers))

            def work(block: Block, reader: Reader, lines_before: int) -> Iterator[bytes]:
                verdicts = Verdicts(pipeline.numbered(cut_block(pipeline, BARE, block, reader)), self._model)
                lines = verdicts.labels()
                for at, reasons in enumerate(verdicts.reasons() if explain else ()):
                    lines[at] = lines[at] and form.format(
                        lines[at], " ".join(w for w, _ in reasons[:_REASONS])
                    )
                yield "\n".join([*lines, ""]).encode("utf-8", "replace")

            return Job("Classifying", work, renderer.is_compiled, "label", None)

        documents = Documents(inputs, text=text, column=column, sheet=sheet, encoding=encoding, errors=errors)
        read = [self._model.path, *self._segmenter._inputs()]
        write_each(documents, output, read, prepare, output_encoding, jobs, on_progress, on_error)


def train_classifier(
    corpora: Paths,
    output: StrPath,
    segmenter: Segmenter,
    columns: Columns,
    encoding: str | None,
    chosen: dict[str, Any],
    for_chains: dict[str, Any],
    on_progress: OnProgress,
) -> Path:
    from segmenter.analysis.classes.naive_bayes import BayesOptions, count_features, fit, numbered_classes
    from segmenter.training.options import Options
    from segmenter.training.sources import describe_files

    options = BayesOptions(**{name: value for name, value in chosen.items() if value is not None})
    chains = Options.of(**for_chains) if options.engine == "hcrf" else None
    if not (paths := [locate(name, "train") for name in as_paths(corpora)]):
        raise OptionError("give at least one corpus to train on.")
    check_output(output, [*paths, *segmenter._inputs()])
    on_progress(Progress("Reading"))
    pairs = [pair for path in paths for pair in read_labelled_texts(path, columns, encoding)]

    def texts() -> Iterator[str]:
        for done, (text, _) in enumerate(pairs):
            if done % 1000 == 0:
                on_progress(Progress("Counting", done, len(pairs)))
            yield text

    batches = map(segmenter._pipeline().numbered, segmenter._run(texts(), BARE))
    labels, settings = [label for _, label in pairs], asdict(options)
    numbered_classes(labels)  # too few or too many are an error
    on_progress(Progress("", note=class_counts(labels)))
    if chains:
        from segmenter.engines.hcrf import training as hcrf

        with announcing_compilations(on_progress):
            model: TextClassifier = hcrf.fit(batches, labels, options.ngrams, chains, on_progress)
        settings = {"ngrams": options.ngrams} | {name: getattr(chains, name) for name in for_chains}
    else:
        model = fit(*count_features(batches, options.ngrams), labels, options)
    cutter = os.path.basename(segmenter._models["model"])
    data = describe_files("train", [path for path in paths if os.path.isfile(path)])
    provenance = {"segmenter": __version__, "options": settings | {"model": cutter}, "data": data}
    save_classifier(replace(model, provenance=provenance), output)
    return Path(output)
