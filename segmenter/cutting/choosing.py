"""Choosing the backend: the plain one, until there has been work enough to pay for loading the kernel."""

from functools import cached_property

from segmenter.cutting.backend import Backend
from segmenter.cutting.settings import Settings
from segmenter.jit import NoKernel, Tier
from segmenter.jit.host import obstacle
from segmenter.jit.tier import LOADING

# In microseconds: the plain backend's for a call and a character; and building the tables of a user's words.
_CALL_WORK, _CHARACTER_WORK = 350, 2.5
_DICTIONARY_WORK, _ENTRY_WORK = 5000, 3


def compiled_backend(settings: Settings, tier: Tier) -> Backend:
    """Raises NoKernel."""
    if reason := obstacle():  # asked first, since that module imports llvmlite
        raise tier.missed(NoKernel(reason))
    from segmenter.cutting.kernel.backend import CompiledBackend

    return CompiledBackend(settings, tier)


class Backends:
    def __init__(self, settings: Settings, tier: Tier) -> None:
        self.settings, self.tier = settings, tier
        self.compiled: Backend | None = None
        # The work to do before the next try. After each change, a dictionary's tables must earn their cost.
        self._wait = 0.0
        if settings.user and not tier.is_patient:
            self._wait = _DICTIONARY_WORK + _ENTRY_WORK * settings.user.size

    @cached_property
    def _plain(self) -> Backend:
        from segmenter.cutting.plain.backend import PlainBackend

        return PlainBackend(self.settings, self.tier)

    @property
    def current(self) -> Backend:
        return self.compiled or self._plain

    def for_work(self, characters: int) -> Backend:
        """The backend with which to cut so many more characters."""
        if self.compiled is None:
            work = _CALL_WORK + _CHARACTER_WORK * characters
            self._wait -= work
            if self.tier.spend(work) and not self.settings.scorer and self._wait < 0:
                try:
                    self.compiled = compiled_backend(self.settings, self.tier)
                except NoKernel:
                    self._wait = self.tier.work / 4  # more work may make building or compiling worth it
        return self.current

    def expect(self, characters: int) -> None:
        """Load the kernel at once if a job of this size would come to need it."""
        if characters * _CHARACTER_WORK > max(LOADING - self.tier.work, self._wait):
            self.for_work(characters)

    def expect_a_loop(self) -> None:
        """A program that cuts a text at a time seldom stops at one, so it need not start both backends."""
        if 0 <= self.tier.work < LOADING:
            self.tier.work = LOADING
