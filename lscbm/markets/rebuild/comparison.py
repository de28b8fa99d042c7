"""The part that measures a year's module against methods that need no search."""

import numpy as np
import pandas as pd
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from ...correlation import correlation_matrix
from ...module import Module
from ...network import Network
from ...search.exact import largest_module
from ...trust.persistence import persistence
from ...trust.rival import neighbour_pick
from ..catalogue import SIGMA
from ..formats import Record
from .inputs import Inputs, sample_of


def comparison(inputs: Inputs, year: int) -> Record:
    """The year's row of `load_comparison`. A market's last year has no later figures."""
    sample = sample_of(inputs.closes(year))
    returns, module = sample.returns, largest_module(sample.network, SIGMA, time_limit=None)
    cluster = largest_cluster(sample.network, SIGMA)
    correlations = pd.DataFrame(correlation_matrix(returns), returns.columns, returns.columns)
    near, far = neighbour_pick(correlations, module.factions, [])
    picked = list(near + far)
    pairs = squareform(correlations.loc[picked, picked].abs().to_numpy(), checks=False)
    row = {
        "module_size": module.size,
        "cluster_size": cluster.size,
        "neighbours_weakest": pairs.min(),
        "neighbours_strong": (pairs >= SIGMA).mean(),
    }
    if year + 1 in inputs.market.years:
        later = inputs.next_returns(year)
        after = persistence(module, later, earlier=returns, time_limit=None)
        picks = {"module": after.members, "neighbours": after.neighbours, "rival": after.rival}
        picks["cluster"] = persistence(cluster, later, earlier=returns, time_limit=None).members
        row |= {f"{name}_later": pick.after for name, pick in picks.items() if pick}
    return {name: round(value, 4) for name, value in row.items()}


def largest_cluster(network: Network, sigma: float) -> Module:
    """The largest cluster of complete linkage on 1 - |r|, cut where a pair would be below sigma.

    Above a sigma of 0.5 such a cluster is balanced, so it is a module, but seldom a largest one.
    """
    distances = squareform(1 - np.abs(network.weights), checks=False)
    clusters = hierarchy.fcluster(hierarchy.complete(distances), 1 - sigma, criterion="distance")
    rows = np.flatnonzero(clusters == np.bincount(clusters).argmax())
    labels = [network.labels[row] for row in rows]
    among = pd.DataFrame(network.weights[np.ix_(rows, rows)], labels, labels)
    return largest_module(among, sigma, min_size=1)  # all of them, sorted into factions
