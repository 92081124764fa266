"""From text and a model to words and tags.

`plain` uses numpy and answers at once. `fast` compiles the model into tables for a numba kernel.
Both use the same integers and give identical results.
"""
