"""Building models' tables ahead of time."""

from pathlib import Path

from segmenter import native
from segmenter.api.loading import load_model
from segmenter.base.cache import VARIABLE, cache_folder, is_writable
from segmenter.base.errors import OutputError
from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.base.storage import Paths, as_paths
from segmenter.cutting.kernel.tables.cache import tables_for
from segmenter.model.bundled import BUNDLED


def warm(models: Paths = None, *, on_progress: OnProgress = unwatched) -> Path:
    """Cache the segmenters' tables that did not come with the package, so that no later run builds them.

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
    for done, model in enumerate(list(map(load_model, names))):
        on_progress(Progress("Building tables", done, len(names)))
        if model.task == "segment" and native.is_loaded():
            for weights in (model.hmm,) if model.scorer else (model.crf, model.hmm):
                tables_for(model, weights)
    return root
