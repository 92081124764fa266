"""Text in, a Segmentation out.

`pipeline` is the way in. It asks a `backend` for the best cut, and runs the `stages` that were requested.
The two backends, `plain` and `kernel`, use the same integers and give identical results.
"""
