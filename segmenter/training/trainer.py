"""From files to a model file."""

from dataclasses import asdict, replace
from importlib import import_module
from pathlib import Path

from segmenter import __version__
from segmenter.base.extras import require_extra
from segmenter.base.progress import OnProgress, Progress
from segmenter.base.storage import StrPath
from segmenter.base.writing import check_output, refuse_overwriting
from segmenter.jit import announcing_compilations
from segmenter.model.file import save_model
from segmenter.model.finding import load_model
from segmenter.model.model import Model
from segmenter.parsing.model import save_parser
from segmenter.parsing.training.parser import fit_parser
from segmenter.tagging.training.cross_fitting import cross_fitted, retagged
from segmenter.training.distilling.student import with_teachers_labels
from segmenter.training.fitting import Interrupted, fit
from segmenter.training.options import NEURAL_ENGINES, Options
from segmenter.training.prepared import Data
from segmenter.training.sources import Sources


def _with_tags_for_chunking(
    data: Data, tagger: StrPath | None, options: Options, on_progress: OnProgress
) -> Data:
    if tagger:
        model = load_model(tagger, "pos")
        return replace(
            data, sentences=retagged(data.sentences, model), dev=data.dev and retagged(data.dev, model)
        )
    if options.engine != "hmm" and all(sentence.chunks_from_tags for sentence in data.sentences):
        return cross_fitted(data, options.seed, on_progress)
    return data


def _fit(data: Data, options: Options, checkpoint: Path, on_progress: OnProgress) -> Model:
    if options.engine not in NEURAL_ENGINES:
        return fit(data, options, on_progress)
    return import_module(f"segmenter.training.engines.{options.engine}").fit(
        data, options, checkpoint, on_progress
    )


def _rescue_path(output: StrPath, sources: Sources) -> Path:
    """Beside the output. A run that resumes from an earlier rescue must not replace it."""
    taken, rescue = {path.resolve() for path in sources.paths()}, Path(output)
    while (rescue := rescue.with_stem(f"{rescue.stem}.interrupted")).resolve() in taken:
        pass
    return rescue


def train_to_file(sources: Sources, options: Options, output: StrPath, on_progress: OnProgress) -> Path:
    sources.check(options)
    checkpoint, inputs = Path(f"{output}.checkpoint"), sources.paths()
    if options.engine == "bert":
        inputs += [
            Path(options.encoder),
            *Path(options.encoder).glob("*.json"),
            *Path(options.encoder).glob("*.safetensors"),
        ]
    check_output(output, inputs)
    if options.engine in NEURAL_ENGINES:
        refuse_overwriting([checkpoint], inputs)
        require_extra("neural", f"--engine {options.engine}")
    on_progress(Progress("Reading"))
    data = sources.read(options)
    inherited = data.base.provenance if data.base else {}
    joins = options.join_names or inherited.get("options", {}).get("join_names", False)
    provenance = {
        "segmenter": __version__,
        "options": asdict(options) | {"join_names": joins, "encoder": Path(options.encoder).name},
        "data": inherited.get("data", []) + sources.described(),
    }

    def save(model: Model, path: Path) -> Path:
        save_model(replace(model, provenance=provenance | model.provenance), path)
        return path

    try:
        with announcing_compilations(on_progress):
            if options.task == "parse":
                save_parser(replace(fit_parser(data, options, on_progress), provenance=provenance), output)
                return Path(output)
            if "teacher" in sources.models:
                data = with_teachers_labels(data, sources, options, on_progress)
            if options.task == "chunk":
                data = _with_tags_for_chunking(data, sources.models.get("tagger"), options, on_progress)
            model = _fit(data, options, checkpoint, on_progress)
    except Interrupted as interruption:
        rescue, epoch = (
            save(interruption.model, _rescue_path(output, sources)),
            interruption.model.provenance["epoch"],
        )
        raise KeyboardInterrupt(
            f"Interrupted. The best epoch so far ({epoch}) is saved in {rescue}."
        ) from None
    save(model, Path(output))
    if options.engine in NEURAL_ENGINES:
        checkpoint.unlink(missing_ok=True)
    return Path(output)
