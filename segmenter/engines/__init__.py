"""The CRF's relatives, each beside its formula. A module is imported only for a model that needs it.

Each has `restored(settings, arrays, model)`, which checks what a file holds and raises ValueError.
"""
