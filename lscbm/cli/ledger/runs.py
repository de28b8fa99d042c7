"""The simulations and formulas that the claims about theory and method are judged on."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import cpu_count

from ... import experiments, max_balance_core, random_signed_graph, validated_network
from .claims import NOW, Row, when
from .formulas import ALPHA, BETA, exact_tables

STUDIES = ("triangles", "variance", "optima", "optima_large", "study1", "study2", "scaling")
QUICK = ("triangles",)  # seconds; the others take minutes each
UNRELATED_STOCKS, DAYS = 300, 242


@dataclass(frozen=True)
class Runs:
    """The `tables` of the studies and formulas, of which those in `fresh` were computed now."""

    tables: dict[str, pd.DataFrame]
    fresh: tuple[str, ...]

    def optima(self, regime: str) -> pd.DataFrame:
        """Every proved optimum of a regime."""
        table = pd.concat([self.tables["optima"], self.tables["optima_large"]])
        return table[table["regime"] == regime]

    def exact(self, name: str, regime: str) -> pd.DataFrame:
        """One regime's rows in a table of `formulas.exact_tables`, indexed by power of ten."""
        table = self.tables[name]
        return table[table["regime"] == regime].set_index("power")

    def row(
        self, study: str, case: str, paper: str, ours: str, judged: str, exact: bool = False
    ) -> Row:
        """A row that rests on a simulated `study`, and also on formulas if `exact` is true."""
        computed = when([study in self.fresh] + [True] * exact)
        return Row(case, paper, ours, judged, computed, "simulated" + " and formulas" * exact)


def formula_row(case: str, paper: str, ours: str, judged: str) -> Row:
    return Row(case, paper, ours, judged, NOW, "formulas")


def run_studies(full: bool, folder: Path) -> Runs:
    """Rerun the quick studies, or all if `full`; those resume from checkpoints in `folder`."""
    jobs = min(4, cpu_count())  # a worker holds a network of up to 10,000 nodes
    tables = {}
    for name in STUDIES:
        if full:
            tables[name] = experiments.run(name, jobs=jobs, checkpoint=folder / name)
        else:
            tables[name] = experiments.run(name) if name in QUICK else experiments.stored(name)
    own = {"false_edges": _false_edges(), "validity": _validity(), **exact_tables()}
    return Runs(tables | own, (*(STUDIES if full else QUICK), *own))


def is_balanced_clique(signs: np.ndarray) -> bool:
    """Whether every pair has an edge, and every triangle through the first node is balanced."""
    signs = np.where(np.eye(len(signs), dtype=bool), 1, signs)
    return len(signs) >= 3 and bool((signs * np.outer(signs[0], signs[0]) == 1).all())


def _false_edges() -> pd.DataFrame:
    """The share of pairs that pass the t-test, in markets of unrelated stocks."""
    rng = np.random.default_rng(0)
    networks = (validated_network(rng.normal(size=(DAYS, UNRELATED_STOCKS))) for _ in range(5))
    return pd.DataFrame({"passed": [n.statistics.xi_pos + n.statistics.xi_neg for n in networks]})


def _validity() -> pd.DataFrame:
    """Whether the heuristic returns a module, in random graphs where pruning has work to do."""
    rng, valid = np.random.default_rng(0), []
    for chances in [(ALPHA, BETA), (BETA, ALPHA)] * 100:
        signs = np.asarray(random_signed_graph(30, *chances, rng))
        members = list(max_balance_core(signs))
        valid.append(is_balanced_clique(signs[np.ix_(members, members)]))
    return pd.DataFrame({"valid": valid})
