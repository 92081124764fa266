"""The compiled path. Importing any module here imports numba."""
