"""The probability that a symbol begins, or ends, with each tag.

With M[A, B] the probability that A's first child is B, the table solves P = M P + I over the tags. Recursion
makes that a linear system, but only within a strongly connected component of M: children's come first.
"""

from collections.abc import Iterator

import numpy as np

from segmenter.base.arrays import F64, Bools
from segmenter.parsing.grammar import NOTHING, Grammar


def components(linked: Bools) -> Iterator[list[int]]:
    """Tarjan's algorithm, without recursion. A component comes after all that it links to."""
    links = [row.nonzero()[0].tolist() for row in linked]
    order, low, stack, done = dict[int, int](), dict[int, int](), list[int](), set[int]()
    for start in range(len(links)):
        path = [] if start in order else [(start, iter(links[start]))]
        while path:
            node, ahead = path[-1]
            if node not in order:
                order[node] = low[node] = len(order)
                stack.append(node)
            if (child := next((each for each in ahead if each not in order), None)) is not None:
                path.append((child, iter(links[child])))
                continue
            path.pop()
            low[node] = min([low[node], *(low[each] for each in links[node] if each not in done)])
            if low[node] == order[node]:
                first = stack.index(node)
                yield stack[first:]
                done.update(stack[first:])
                del stack[first:]


def corner_table(grammar: Grammar, last: bool) -> F64:
    """(symbols, tag symbols), for a phrase's first word or its `last`."""
    size, (parents, lefts, rights) = len(grammar.categories), grammar.rules.T.astype(np.int64)
    corners = np.where(rights != NOTHING, rights, lefts) if last else lefts
    chances = np.exp(grammar.log_probabilities, dtype=np.float64)
    chances /= np.bincount(parents, chances, size).take(parents)  # undoes the rounding of stored ones
    step = np.bincount(parents * size + corners, chances, size * size).reshape(size, size)
    table = np.eye(size, grammar.tag_symbols)
    for own in components(step > 0):
        if own[0] >= grammar.tag_symbols:
            # The small excess keeps the system regular even if no derivation leaves the component.
            within = (1 + 1e-9) * np.eye(len(own)) - step[np.ix_(own, own)]
            table[own] = np.linalg.solve(within, step[own] @ table)
    return np.maximum(table, 0)
