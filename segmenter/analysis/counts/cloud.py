"""Word clouds, by the library `wordcloud`."""

import io
import os
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from segmenter.base.errors import InputError, OptionError
from segmenter.base.storage import StrPath

_MOST_WORDS = 200
_SYSTEM_FONTS = (
    *(
        Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts", name)
        for name in ("msyh.ttc", "simhei.ttf", "msjh.ttc")
    ),
    *(
        Path("/System/Library/Fonts", name)
        for name in ("PingFang.ttc", "Hiragino Sans GB.ttc", "STHeiti Medium.ttc")
    ),
)
_PATTERNS = ("*CJK*", "wqy*", "SourceHan*", "NotoSans[ST]C*", "DroidSansFallback*")


def _candidates() -> Iterator[StrPath]:
    yield from _SYSTEM_FONTS
    for folder in ("/usr/share/fonts", "/usr/local/share/fonts", "~/.fonts", "~/.local/share/fonts"):
        for pattern in _PATTERNS:
            yield from sorted(Path(os.path.expanduser(folder)).rglob(pattern))
    if shutil.which("fc-list"):
        listed = subprocess.run(["fc-list", "-f", "%{file}\n", ":lang=zh"], capture_output=True, text=True)
        yield from sorted(listed.stdout.splitlines())


def _draws_han(path: StrPath) -> bool:
    """A font that lacks them draws the same box for all."""
    from PIL import ImageFont

    with suppress(OSError):
        font = ImageFont.truetype(os.fspath(path), 20)
        return bytes(font.getmask("中")) != bytes(font.getmask("文"))
    return False


def chinese_font(given: StrPath | None) -> str:
    if given and not _draws_han(given):
        raise OptionError(
            f"{given}: not a font with Chinese characters. Give --font a .ttf, .ttc or .otf file."
        )
    if found := given or next(
        (path for path in _candidates() if os.path.isfile(path) and _draws_han(path)), None
    ):
        return os.fspath(found)
    raise OptionError(
        "no Chinese font was found. Install one (on Debian, fonts-noto-cjk), or pass --font FILE."
    )


def cloud_png(counts: Sequence[tuple[str, int]], font: str) -> bytes:
    from wordcloud import WordCloud

    if not counts:
        raise InputError("no words are left to draw. Give more text, or drop fewer words.")
    cloud = WordCloud(font, 1200, 800, background_color="white", prefer_horizontal=1, random_state=0)
    cloud.generate_from_frequencies(dict(counts[:_MOST_WORDS])).to_image().save(image := io.BytesIO(), "png")
    return image.getvalue()
