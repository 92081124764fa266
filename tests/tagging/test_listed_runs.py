import numpy as np

from segmenter.model.features.trie import Strings
from segmenter.tagging.listed_runs import described, run_column


def test_the_longest_listed_run_is_marked_in_either_script(each_path):
    words = Strings.of("中国 工商 银行 ， 中國 工商 銀行 。 工商 ， 银行".split())
    marks = run_column(np.arange(len(words), dtype=np.int32), described(words))
    assert (marks % 4).tolist() == [1, 2, 3, 0, 1, 2, 3, 0, 0, 0, 0]
    assert marks[:3].tolist() == marks[4:7].tolist() and marks[3] == 0
