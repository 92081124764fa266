"""Which labels each word of a teacher's sentences may have."""

from collections.abc import Sequence

import numpy as np

from segmenter.base.arrays import Bools

# The open teacher knows few of Peking University's finer tags. Each of its own may stand for these.
_FINER = {
    "n": "Ng j l vn an b",
    "v": "Vg vn vd l",
    "vn": "n v",
    "a": "Ag ad an b z",
    "b": "a n vn",
    "d": "Dg ad vd",
    "i": "l z",
    "l": "i",
    "nz": "j n",
    "ns": "j",
    "nt": "j",
    "t": "Tg",
}


def allowed_for(taught: str, labels: Sequence[str], loosely: bool) -> Bools:
    """A label that the student lacks, such as "" for none, allows any."""
    finer = _FINER.get(taught, "").split() if loosely else []
    return np.isin(labels, [taught, *finer]) | (taught not in labels)
