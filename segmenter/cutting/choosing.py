"""Choosing the backend: the kernel if the library is loaded and can score this model, else the plain one."""

from functools import cached_property

from segmenter import native
from segmenter.cutting.backend import Backend
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.dropping import WordFilter

# The kernel needs a user's words as tables, which each `add_word` outdates. So the plain backend first cuts
# for as long as building them would take. In characters: `python -m benchmarks first_run` finds these again.
DELAY, DELAY_FOR_EACH_WORD, CALL = 550, 0.05, 270


class Backends:
    def __init__(self, settings: Settings, word_filter: WordFilter) -> None:
        self._settings, self._filter = settings, word_filter
        self._has_kernel = not settings.scorer and native.is_loaded()
        self._delay = DELAY + DELAY_FOR_EACH_WORD * settings.user.size if settings.user else 0

    @cached_property
    def _plain(self) -> Backend:
        from segmenter.cutting.plain.backend import PlainBackend

        return PlainBackend(self._settings)

    @cached_property
    def _kernel(self) -> Backend:
        from segmenter.cutting.kernel.backend import KernelBackend

        return KernelBackend(self._settings, self._filter)

    @property
    def current(self) -> Backend:
        return self._kernel if self._has_kernel and self._delay <= 0 else self._plain

    def for_work(self, characters: int) -> Backend:
        """The backend with which to cut so many more characters."""
        self._delay -= CALL + characters
        return self.current
