"""The module paths of earlier releases, which still import.

Programs, students' copies of the lessons and pickled results name modules by the paths that they
had then. Importing such a path gives a stand-in that looks each name up in the module's new homes.
When you move or delete a module, give it a row here.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

PACKAGE = "lscbm"

MOVED: dict[str, list[str]] = {
    "arguments": ["_support.arguments"],
    "between": ["analysis.module_correlations"],
    "china.rebuild": ["china.__main__"],
    "compiled": ["_support.compiled"],
    "course.cliques": ["course.lessons.exact_search.cliques"],
    "course.figures00": ["course.lessons.start_here.figures", "course.released.lesson00"],
    "course.figures01": ["course.lessons.network_construction.figures", "course.released.lesson01"],
    "course.figures02": ["course.lessons.balance_theory.figures", "course.released.lesson02"],
    "course.figures03": [
        "course.lessons.random_graph_theorems.figures",
        "course.released.lesson03",
    ],
    "course.figures04": ["course.lessons.max_balance_core.figures", "course.released.lesson04"],
    "course.figures05": ["course.lessons.chinese_market.figures", "course.released.lesson05"],
    "course.figures06": ["course.lessons.exact_search.figures", "course.released.lesson06"],
    "course.figures07": ["course.lessons.your_own_data.figures", "course.released.lesson07"],
    "course.figures08": ["course.lessons.is_the_module_real.figures", "course.released.lesson08"],
    "course.figures09": ["course.lessons.other_markets.figures", "course.released.lesson09"],
    "course.figures_appendix": ["course.lessons.appendix_proofs.figures"],
    "course.lesson00": ["course.released.lesson00"],
    "course.lesson01": ["course.lessons.network_construction.figures", "course.released.lesson01"],
    "course.lesson02": ["course.lessons.balance_theory.figures", "course.released.lesson02"],
    "course.lesson03": ["course.lessons.random_graph_theorems.figures", "course.released.lesson03"],
    "course.lesson04": ["course.lessons.max_balance_core.figures", "course.released.lesson04"],
    "course.lesson05": ["course.lessons.chinese_market.figures", "course.released.lesson05"],
    "course.lesson06": ["course.lessons.exact_search.checks", "course.released.lesson06"],
    "course.lesson07": ["course.lessons.your_own_data.checks", "course.released.lesson07"],
    "course.lesson08": ["course.lessons.is_the_module_real.checks", "course.released.lesson08"],
    "course.lesson09": ["course.lessons.other_markets.checks", "course.released.lesson09"],
    "course.sample_export": ["course.lessons.your_own_data.sample_export"],
    "course.upload": ["course.lessons.your_own_data.upload"],
    "fetch": ["cli.fetch"],
    "fetch.choice": ["cli.fetch.choice"],
    "fetch.client": ["cli.fetch.client"],
    "fetch.folder": ["cli.fetch.folder"],
    "fetch.market": ["cli.fetch.download"],
    "fetch.pace": ["cli.fetch.pace"],
    "fetch.worker": ["cli.fetch.worker"],
    "files": ["_support.files"],
    "ledger": ["cli.ledger"],
    "ledger.claims": ["cli.ledger.claims"],
    "ledger.findings": ["cli.ledger.findings"],
    "ledger.formulas": ["cli.ledger.formulas"],
    "ledger.growth": ["cli.ledger.growth"],
    "ledger.market": ["cli.ledger.market_figures"],
    "ledger.output": ["cli.ledger.output"],
    "ledger.robustness": ["cli.ledger.robustness"],
    "ledger.runs": ["cli.ledger.runs"],
    "ledger.simulations": ["cli.ledger.simulations"],
    "ledger.theorems": ["cli.ledger.theorems"],
    "ledger.years": ["cli.ledger.years"],
    "markets.firmness": ["markets.trust_results"],
    "markets.study": ["markets.rebuild"],
    "markets.study.firmness": ["markets.rebuild.trust_parts"],
    "markets.study.hedges": ["markets.rebuild.hedges"],
    "markets.study.inputs": ["markets.rebuild.inputs"],
    "markets.study.members": ["markets.rebuild.labels"],
    "markets.study.networks": ["markets.rebuild.networks"],
    "markets.study.structure": ["markets.rebuild.structure"],
    "markets.study.summaries": ["markets.rebuild.summaries"],
    "pairwise": ["gaps.pairwise"],
    "plots.trust": ["trust.figures"],
    "progress": ["_support.progress"],
    "reading.across": ["reading.layouts.side_by_side"],
    "reading.cleaning": ["reading.panels.cleaning"],
    "reading.codes": ["reading.values.codes"],
    "reading.columns": ["reading.layouts.columns"],
    "reading.completion": ["reading.layouts.completion"],
    "reading.context": ["reading.state"],
    "reading.dates": ["reading.values.dates"],
    "reading.decoding": ["reading.sources.decoding"],
    "reading.edge_lists": ["reading.networks.edge_lists"],
    "reading.edges": ["reading.networks.edges"],
    "reading.extents": ["reading.sources.sheet_extents"],
    "reading.factors": ["reading.panels.factors"],
    "reading.folders": ["reading.panels.folders"],
    "reading.graph_formats": ["reading.sources.graph_formats"],
    "reading.graphs": ["reading.networks.graphs"],
    "reading.header": ["reading.layouts.header"],
    "reading.kinds": ["reading.values.kinds"],
    "reading.layout": ["reading.layouts.shapes"],
    "reading.market": ["reading.panels.table"],
    "reading.matrices": ["reading.networks.matrices"],
    "reading.names": ["reading.column_names"],
    "reading.numbers": ["reading.values.numbers"],
    "reading.panel": ["reading.panels.joining"],
    "reading.parallel": ["reading.sources.parallel"],
    "reading.records": ["reading.layouts.records"],
    "reading.rows": ["reading.layouts.rows"],
    "reading.split_dates": ["reading.layouts.split_dates"],
    "reading.stocks": ["reading.panels.stock_table"],
    "reading.tables": ["reading.sources.tables"],
    "reading.times": ["reading.values.times"],
    "reading.undated": ["reading.panels.undated"],
    "reading.weights": ["reading.networks.weights"],
    "reading.workbooks": ["reading.sources.workbooks"],
    "report.beyond": ["report.further_modules"],
    "report.firmness": ["report.trust_tests"],
    "report.market": ["report.data"],
    "report.members": ["report.result", "report.result_files"],
    "rolling": ["analysis.rolling"],
    "search._bits": ["search._kernels.bits"],
    "search._clique": ["search._kernels.clique"],
    "search._colouring": ["search._kernels.colouring"],
    "search._factions": ["search._kernels.factions"],
    "search._local": ["search._kernels.local"],
    "search._order": ["search._kernels.order"],
    "search._quotas": ["search._kernels.quotas"],
    "search._reductions": ["search._kernels.reductions"],
    "search._roots": ["search._kernels.roots"],
    "search._sparse": ["search._kernels.sparse"],
    "series": ["_support.prices_or_returns"],
    "spreadsheet": ["_support.spreadsheet"],
    "sweep": ["analysis.sweep"],
    "trust.blends": ["trust.rotation"],
    "trust.flips": ["trust.sign_flips"],
    "trust.market": ["trust.market_factor"],
    "trust.recipe": ["trust.drawn_module"],
    "trust.strong": ["trust.strong_edges"],
}


class MovedModules:
    """An import hook for the paths in `MOVED`."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        package, _dot, old_path = name.partition(".")
        if package != PACKAGE or old_path not in MOVED:
            return None
        has_submodules = any(other.startswith(f"{old_path}.") for other in MOVED)
        return ModuleSpec(name, self, is_package=has_submodules)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave it to Python to make an empty module."""

    def exec_module(self, module: ModuleType) -> None:
        paths = MOVED[module.__name__.partition(".")[2]]
        homes = [import_module(f"{PACKAGE}.{path}") for path in paths]

        def look_up(name: str) -> Any:
            for home in homes:
                if hasattr(home, name) and name != "__path__":
                    return getattr(home, name)
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

        names = sorted({name for home in homes for name in dir(home) if name[0] != "_"})
        vars(module).update(__getattr__=look_up, __dir__=lambda: names, __all__=names)


def keep_old_paths_importable() -> None:
    """Put the hook before Python's own, which might find a stale folder at an old path."""
    sys.meta_path.insert(0, MovedModules())
