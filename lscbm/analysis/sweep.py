"""The heuristic and the optimum side by side, over a range of thresholds."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pandas as pd

from ..errors import InputError
from ..network import NetworkLike, as_network, check_sigma
from ..options import SearchOptions
from ..search.containing import graph_to_search
from ..search.exact import solve
from ..search.heuristic import heuristic_nodes
from ..search.signed import has_factions, signed_graph

COLUMNS = ["sigma", "edges", "heuristic", "optimum", "proved", "upper_bound", "members"]


def sigma_sweep(
    network: NetworkLike,
    sigmas: Iterable[float],
    *,
    time_limit: float | None = 60,
    min_size: int = 3,
    min_faction: int = 0,
    containing: Iterable[Any] = (),
) -> pd.DataFrame:
    """Run `max_balance_core` and `largest_module` at each sigma, with `time_limit` for each.

    Returns
    -------
    DataFrame
        A row for each sigma, in the order given: the number of strong `edges`, the `heuristic`'s
        size, and the exact search's size (`optimum`), `proved`, `upper_bound` and `members`.
        The heuristic cannot aim at `min_faction` or `containing`; its size is 0 where its module
        does not meet them.

    Examples
    --------
    >>> weights = [[1, 0.8, -0.7], [0.8, 1, -0.9], [-0.7, -0.9, 1]]
    >>> sigma_sweep(weights, [0.7, 0.8])
       sigma  edges  heuristic  optimum  proved  upper_bound    members
    0    0.7      3          3        3    True            3  (0, 1, 2)
    1    0.8      2          0        0    True            0         ()
    """
    options = SearchOptions.among(locals())
    if not isinstance(sigmas, Iterable):
        raise InputError(f"sigmas must be a list of thresholds, not {sigmas!r}")
    network, sigmas = as_network(network), list(sigmas)
    given = set(network.rows(options.containing).tolist())
    for sigma in sigmas:
        check_sigma(network, sigma)
    rows = {}
    known: list[int] = []
    for sigma in sorted(set(sigmas), reverse=True):  # a module is still one at any lower sigma
        graph, at_sigma = signed_graph(network, sigma), replace(options, sigma=sigma)
        searched = graph_to_search(network, at_sigma) if given else graph
        module = solve(network, searched, at_sigma, known)
        known = network.rows(module.members).tolist()
        heuristic = heuristic_nodes(graph)
        counts = len(heuristic) >= min_size and has_factions(graph, heuristic, min_faction)
        rows[sigma] = (
            module.sigma,
            int(graph.degrees.sum()) // 2,
            len(heuristic) if counts and given.issubset(heuristic) else 0,
            module.size,
            module.proved,
            module.upper_bound,
            module.members,
        )
    return pd.DataFrame([rows[sigma] for sigma in sigmas], columns=COLUMNS)
