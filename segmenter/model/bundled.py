"""The models that come with the package."""

from pathlib import Path

from segmenter.base.storage import StrPath, bundled_folder

BUNDLED = {  # each one's task and summary
    "general": (
        "segment",
        "Peking University's words, with whole personal names. Its data is for research use.",
    ),
    "ud": ("segment", "Universal Dependencies' words. From open data alone: CC BY-SA."),
    "cantonese": ("segment", "Written and spoken Cantonese. From open data alone: CC BY-SA."),
    "pos": ("pos", "Peking University's parts of speech. Its data is for research use."),
    "cantonese-pos": ("pos", "HKCanCor's parts of speech, for Cantonese. From open data alone: CC BY-SA."),
    "ner": ("chunk", "Persons, places and organisations. Its data is for research use."),
    "sinica": ("parse", "Phrase structure, as in the Sinica Treebank. For non-commercial use: CC BY-NC-SA."),
}
OWN_TAGGERS = {"cantonese": "cantonese-pos"}  # other models go with `pos`
SUFFIX = ".model"


def model_path(model: StrPath) -> Path:
    """A bundled name wins over a file of that name; write `./general` for the file."""
    return bundled_folder("models") / f"{model}{SUFFIX}" if model in BUNDLED else Path(model)
