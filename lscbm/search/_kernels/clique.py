"""The question that the exact search comes down to: does this set hold a clique of `need` nodes?

In a market the graph is nearly complete. Reduction rules then settle most nodes, and repay their
cost. In a random graph the cliques are small and the candidates many. No rule applies there, and
the search with the cheapest steps wins. So there is one search for each case.
"""

import numpy as np

from ..._support.compiled import kernel
from .bits import Bits, bit, count, induced
from .colouring import colour_greedily, colour_search
from .order import peel
from .reductions import apply_crown_rule, apply_degree_rules, choose

# Colouring alone takes over below this clique size, if there are at least this many candidates
# for each node that the clique still needs.
# Both were tuned on markets, random graphs and the DIMACS instances; they affect only the speed.
SMALL_CLIQUE, CANDIDATES_PER_NODE = 48, 2.5
FOUND, HOPELESS = -1, -2


@kernel
def simplify(graph: Bits, candidates: Bits, chosen: Bits, need: int) -> int:
    """Apply every rule and bound. Return FOUND, HOPELESS, or the best node to branch on."""
    while True:
        weakest = apply_degree_rules(graph, candidates, chosen, need)
        size, missing = count(candidates), need - count(chosen)
        if missing <= 0:
            return FOUND
        if (
            size < missing
            or colour_greedily(graph, candidates.copy(), missing, candidates.copy()) > 0
        ):
            return HOPELESS
        if size > 2 * missing:  # a matching can rule out no more than half of the candidates
            return weakest
        if not apply_crown_rule(graph, candidates, chosen, need):
            return HOPELESS
        if count(candidates) == size:
            return weakest


@kernel
def find_clique(graph: Bits, among: Bits, need: int, stop: np.ndarray) -> tuple[bool, Bits]:
    """Whether a set holds a clique of at least `need` nodes, and one such clique.

    Setting ``stop[0]`` from another thread ends the search, and its "no" then means nothing.
    """
    stack = [(among.copy(), np.zeros(len(among), np.uint64))]
    while stack and not stop[0]:
        candidates, chosen = stack.pop()
        weakest = simplify(graph, candidates, chosen, need)
        if weakest == FOUND:
            return True, chosen
        if weakest == HOPELESS:
            continue
        missing = need - count(chosen)
        if missing < SMALL_CLIQUE and count(candidates) > CANDIDATES_PER_NODE * missing:
            order = peel(graph, candidates)[0]  # renumbered: fewer words, and better colourings
            clique = colour_search(induced(graph, order), missing, stop)
            if len(clique):
                for v in clique:
                    chosen[order[v] >> 6] |= bit(order[v])
                return True, chosen
        else:
            # Two cases, without the weakest node and with it. The second is the quicker to settle.
            candidates[weakest >> 6] ^= bit(weakest)
            stack.append((candidates.copy(), chosen.copy()))
            choose(graph, weakest, candidates, chosen)
            stack.append((candidates, chosen))
    return False, among
