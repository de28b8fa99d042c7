"""What a search returns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

SMALLEST_MODULE = 3  # as in the paper's theorems; the searches' default `min_size`


@dataclass(frozen=True, repr=False)
class Module:
    """A balanced module: every pair strongly linked, positive inside a faction, negative across.

    Attributes
    ----------
    members : tuple
        Node names in the network's order; empty if no module of `min_size` was found.
    factions : pair of tuples
        The members by side, the larger first (on a tie, the side of the first member).
        The second is empty when all edges are positive.
    proved : bool
        True only if an exact search finished, so that no larger module exists.
    upper_bound : int
        No module is larger than this. It equals `size` when proved.
    sigma : float
        The strength that was asked of each edge.
    min_faction : int
        The size that was asked of the smaller faction.
    left_out : int
        How many nodes `disjoint_modules` had given to earlier modules. `proved` and `upper_bound`
        speak of the modules that avoid those nodes and meet `min_faction`.
    containing : tuple
        The nodes that it was asked to hold. `proved` and `upper_bound` speak of such modules.
    """

    members: tuple[Any, ...]
    factions: tuple[tuple[Any, ...], tuple[Any, ...]]
    proved: bool
    upper_bound: int
    sigma: float
    min_faction: int = 0
    left_out: int = 0
    containing: tuple[Any, ...] = ()

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self.members)

    @property
    def conditions(self) -> str:
        """The words that follow "module" to say what else was asked of it, if anything."""
        holding = f" containing {', '.join(map(str, self.containing))}" if self.containing else ""
        return holding + faction_clause(self.min_faction)

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Any]:
        return iter(self.members)

    def __repr__(self) -> str:
        return "\n  ".join([self._headline(), *self._faction_lines(shown=8)])

    def _repr_html_(self) -> str:
        # In <code>, MathJax leaves a name with dollar signs alone.
        lines = (f"<br><code>{escape(line)}</code>" for line in self._faction_lines(shown=24))
        return f"<p><b>{escape(self._headline())}</b>{''.join(lines)}</p>"

    def _headline(self) -> str:
        terms = f"at sigma {self.sigma:g}{self.conditions}"
        if not self.members:
            return f"No module {'exists' if self.proved else 'found'} {terms}"
        largest = "proved largest of the rest" if self.left_out else "proved largest"
        status = largest if self.proved else f"not proved (upper bound {self.upper_bound})"
        return f"Module of {self.size} nodes {terms}, {status}"

    def _faction_lines(self, shown: int) -> list[str]:
        return [
            f"faction {name} ({len(nodes)}): {', '.join(map(str, nodes[:shown]))}"
            + (f" and {len(nodes) - shown} more" if nodes[shown:] else "")
            for name, nodes in zip("AB", self.factions, strict=True)
            if nodes
        ]


def faction_clause(min_faction: int) -> str:
    """The words that follow "module" to say what was asked of its factions, if anything."""
    return f" with two factions of {min_faction} or more" if min_faction else ""


def ordered_factions(
    labels: Sequence[Any], one: Sequence[int], other: Sequence[int]
) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
    """Two lists of rows as named factions, in the order that `Module.factions` promises."""
    first, second = sorted((sorted(one), sorted(other)), key=lambda rows: (-len(rows), rows[:1]))
    return tuple(labels[row] for row in first), tuple(labels[row] for row in second)
