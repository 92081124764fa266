"""Importing this installs our interface, which then takes this module's place."""

import json
import os
import sys

try:
    from segmenter.compat.jieba import install
except ModuleNotFoundError as error:
    # Not an ImportError, which a host would take to mean that it must do without jieba.
    raise RuntimeError(f"as-jieba: {error}. Install segmenter for this Python, {sys.executable}.") from None

for name in ("jieba", "jieba_fast"):
    sys.modules.pop(name, None)
install(**json.loads(os.environ.get("SEGMENTER_AS_JIEBA", "{}")))
