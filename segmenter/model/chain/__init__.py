"""Linear-chain maths for any label set. Knows only scores and labels.

Throughout: `scores[t, y]` is the score of label y at position t, and `transitions[x, y]` that of
y after x. A sequence behaves as if the label `edge` stood before and after it.
"""
