import numpy as np

from segmenter.api.loading import read_model
from segmenter.cutting.kernel.tables.cache import tables_for


def test_tables_are_mapped_from_the_cache_and_rebuilt_if_damaged(toy_model, tmp_path, monkeypatch):
    def load():
        model = read_model(toy_model)
        return tables_for(model, model.crf)

    monkeypatch.setenv("SEGMENTER_CACHE", str(tmp_path))
    expected = load().dense.copy()
    assert not load().dense.flags.writeable
    (file,) = (tmp_path / "tables").iterdir()
    file.write_bytes(file.read_bytes()[:100_000])
    assert np.array_equal(load().dense, expected)
    whole = file.read_bytes()
    file.write_bytes(whole[:100_000] + bytes([whole[100_000] ^ 1]) + whole[100_001:])
    load()
    assert file.read_bytes() == whole
