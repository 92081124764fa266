"""The compiled backend. Its steps work on raw memory, so they cannot be interpreted.

`backend` is what Python calls, `entry` where that leads, and `batches` the main loop.
For each batch of lines, in this order:

    utf8          bytes → code points, flags, and the gaps that blanks decide
    pairs         characters and adjacent pairs → their ids, packed columns and weights
    columns       longer words in the lexicon → the columns
    user_words    the user's dictionary → forced gaps, hints and forbidden words
    scoring       the first stage's other templates → the scores
    second_stage  the gaps still in doubt → their full scores; then Viterbi, from `steps.bmes`
    …             for a bare cut, `long_words.joining` and `dropping`, if they are asked for
    results       cuts → bytes or rows; or `strings`, for Python's lists

docs/design.md follows one sentence through them.
"""
