"""Text in, a Segmentation out.

`plain` uses numpy and answers at once. `fast` compiles the model into tables for a kernel.
Both use the same integers and give identical results.
"""
