from pathlib import Path

from PyInstaller.utils.hooks import (
    collect_data_files,
    collect_dynamic_libs,
    collect_submodules,
    get_module_file_attribute,
)

_HEAVY = (
    "engines.bert",
    "lstm.training",
    "devices",
    "adamw",
    "spark",
    "spacy",
    "whoosh",
    "pyinstaller",
    "stand_ins",
    "recipes.tables",
)
_package = Path(get_module_file_attribute("segmenter")).parent

hiddenimports = collect_submodules("segmenter", lambda name: not any(part in name for part in _HEAVY))
excludedimports = ["torch", "transformers", "safetensors"]
datas = collect_data_files("segmenter") + collect_dynamic_libs("segmenter", search_patterns=["kernels.so"])
if not (_package / "bundled").is_dir():  # a checkout
    _folders = [_package.parent / name for name in ("models", "corpora", "compiled")]
    datas += [(str(path), f"segmenter/bundled/{path.name}") for path in _folders if path.is_dir()]
