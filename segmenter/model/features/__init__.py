"""What a model looks at. Training and decoding share these definitions.

Each position has *columns* of integers. A *template* names some columns at some offsets, and
their values make a *key*. A model holds a row of weights for each key that it has learned.
"""
