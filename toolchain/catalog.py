"""Every kernel of the library. A function's annotations are its signature.

A kernel that takes a number of labels serves any. It is compiled once more for each number that is listed,
with its loops unrolled: 4 tags, 8 hidden states, and the padded label sets of the bundled taggers.
"""

from segmenter.cutting import recutting, vocabulary
from segmenter.cutting.kernel import entry
from segmenter.cutting.kernel.tables import double_array, hashing
from segmenter.cutting.long_words import stage
from segmenter.cutting.output import fields, packing
from segmenter.cutting.steps import bmes_confidences
from segmenter.engines import memm
from segmenter.engines.hcrf import model as hcrf
from segmenter.engines.lbfgs import descent, quasi_newton
from segmenter.engines.lstm import loss as lstm
from segmenter.model.chain import forward_backward, nbest, viterbi
from segmenter.model.chain.losses import likelihood_loss
from segmenter.native import taking
from segmenter.parsing import cky, island_search
from segmenter.parsing.training import refining
from segmenter.search import listing, ranking_terms, rivals, terms
from segmenter.tagging import kernel as tagging
from segmenter.tagging import listed_runs
from segmenter.training.data import numbering
from segmenter.training.optimisers import sgd_epoch
from toolchain.signatures import declared

# Kernels in one group share steps, so one process compiles them all. The slowest group comes first.
GROUPS = [
    declared(entry.cut),
    [
        *declared(sgd_epoch.learn_labelled, descent._add_gradients, loss=likelihood_loss),
        *declared(sgd_epoch.learn_labelled, descent._add_gradients, loss=memm.local_loss),
        *declared(sgd_epoch.learn_labelled, descent._add_gradients, loss=hcrf.class_loss),
        *declared(forward_backward.forward_backward, forward_backward._fill_marginals),
        *declared(forward_backward._multiply_along, lstm.sum_losses),
    ],
    [
        *declared(sgd_epoch.learn_labelled, descent._add_gradients, loss=likelihood_loss, labels=4),
        *declared(sgd_epoch.learn_labelled, loss=memm.local_loss, labels=4),
        *declared(sgd_epoch.learn_unlabelled, forward_backward.forward_backward, labels=4),
    ],
    [
        *declared(tagging._fill_records, tagging._label, viterbi.decode_all),
        *(kernel for width in (16, 48, 96) for kernel in declared(tagging._label, labels=width)),
    ],
    declared(stage._join_long_words, listed_runs._find_longest, listed_runs._mark),
    declared(sgd_epoch.learn_labelled, loss=likelihood_loss, labels=8),
    declared(cky.fill_chart, island_search.grow_islands, refining._inside, refining._outside),
    declared(recutting._cut_again, rivals._cut_again, rivals._note_new_words, terms._apply_rules),
    declared(terms._list_terms, ranking_terms._list_terms, ranking_terms._encode, listing._count_inner),
    declared(vocabulary._size_of, taking._take, nbest._extend_prefixes, nbest._follow_back),
    declared(fields._join, packing._copy_words, vocabulary._number_words, bmes_confidences._fill_confidences),
    declared(hashing._find_pilots, double_array._fit, numbering._number_by_arrival, sgd_epoch.regularise),
    declared(quasi_newton._penalise, quasi_newton._add_then_dot, quasi_newton._move, quasi_newton._subtract),
    declared(quasi_newton._scaled_square, quasi_newton._scale_then_dot),
]
KERNELS = [kernel for group in GROUPS for kernel in group]
