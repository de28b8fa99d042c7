"""The real network of the front page's game, with the package's two answers."""

from typing import Any

import lscbm
from lscbm import datasets

# On these stocks the heuristic nearly always finds a largest module. Here it falls short.
YEAR, SIGMA = 2002, 0.4


def game_network() -> lscbm.Network:
    return lscbm.validated_network(lscbm.log_returns(datasets.load_prices("us20").loc[str(YEAR)]))


def game_data() -> dict[str, Any]:
    """The stocks stand industry by industry, and a module is a list of their positions."""
    network = game_network()
    stocks = datasets.load_stocks("us20").sort_values(["industry", "name"])
    rows = [network.labels.index(code) for code in stocks.index]
    position = {code: place for place, code in enumerate(stocks.index)}
    searches: dict[str, Any] = {"heuristic": lscbm.max_balance_core, "proved": lscbm.largest_module}
    return {
        "year": YEAR,
        "sigma": SIGMA,
        "names": list(stocks["name"]),
        "industries": list(stocks["industry"]),
        "weights": network.weights[rows][:, rows].tolist(),
        "caution": datasets.CAUTION,
        **{
            name: [position[code] for code in search(network, SIGMA).members]
            for name, search in searches.items()
        },
    }
