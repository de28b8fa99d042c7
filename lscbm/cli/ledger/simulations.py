"""The paper's method (its sections 2 and 3.3) and its simulation studies (its section 4.1)."""

from collections.abc import Iterator

import numpy as np

from ... import experiments
from .claims import Claim, Topic, verdict, within
from .growth import NAMED_LAWS, against_best_rival, misfits
from .runs import DAYS, UNRELATED_STOCKS, Runs

PAPER_SEEDS, PAPER_SECONDS = 100, 20
STEEPEST_QUADRATIC = 2.25  # caches make a quadratic scan look a little steeper than it is
PREDICTED_LAWS = {"general": "log N", "dense": "N", "negative": "a constant"}


def simulation_claims(runs: Runs) -> list[Claim]:
    return [claim for part in (_method, _recovery, _cost, _scaling) for claim in part(runs)]


def _method(runs: Runs) -> Iterator[Claim]:
    passed = runs.tables["false_edges"]["passed"].mean()
    case, ours = f"{UNRELATED_STOCKS} stocks, {DAYS} days", f"{passed:.1%} of pairs"
    yield Claim(
        Topic.METHOD,
        "Figure 2",
        "The t-test filters out chance correlations, at the 5% level",
        "Of the pairs of unrelated stocks with normal returns, 4.5% to 5.5% keep an edge.",
        [runs.row("false_edges", case, "5%", ours, verdict(within(passed, 0.05, 0.1)))],
        "So chance edges are thinned, not eliminated. They are far weaker than σ = 0.7, so on a"
        " year of data the test changes no module.",
    )
    valid = runs.tables["validity"]["valid"]
    ours = f"{valid.sum()} of {len(valid)} graphs"
    yield Claim(
        Topic.METHOD,
        "Figure 4",
        "MaxBalanceCore returns a valid module",
        "In every graph, a separate check finds the result complete and balanced.",
        [runs.row("validity", "random signed graphs", "always", ours, verdict(valid.all()))],
        "We follow the paper's MATLAB listing. It prunes both factions at once, where the"
        " pseudocode takes one after the other. The authors do not claim the largest module.",
    )


def _recovery(runs: Runs) -> Iterator[Claim]:
    for figure, study, varied, name in ((5, "study1", "n", "N"), (6, "study2", "n_b", "N_B")):
        table = runs.tables[study]
        seconds = table.groupby(varied)["cpu_seconds"].mean()
        hits, first, last = table["recovered"], seconds.index[0], seconds.index[-1]
        found = f"{hits.sum():,} of {len(hits):,} trials"
        all_seeds = PAPER_SEEDS * seconds.max()
        times = (
            f"{seconds[first]:.3f} s at {name} = {first:,}, {seconds[last]:.3f} s at {last:,};"
            f" with every seed, at most {all_seeds:.1f} s"
        )
        paper = "rises; within 20 s" if study == "study1" else "rises; stays feasible"
        rises = seconds[last] > 1.2 * seconds[first]
        refuted = not rises or seconds.max() > PAPER_SECONDS
        judged = verdict(rises and all_seeds <= PAPER_SECONDS, refuted)
        yield Claim(
            Topic.RECOVERY,
            f"Figure {figure}",
            f"MaxBalanceCore recovers a planted module, as {name} grows",
            "Every trial returns the planted nodes. The mean time rises by over a fifth from the"
            f" smallest {name} to the largest, and 100 times it stays within 20 s; not decidable if"
            " only the time itself does. The 20 s are the paper's for Figure 5, and our reading of"
            " feasible for Figure 6.",
            [
                runs.row(study, "accuracy", "100%", found, verdict(hits.all())),
                runs.row(study, "time", paper, times, judged),
            ],
            "No strong edge lies outside the planted module, so the test is an easy one. The times"
            " are CPU times of our implementation, which stops once no later seed can do better:"
            " here after one seed. That early exit is ours; the paper's MATLAB runs up to 100"
            " seeds. Each would do the same work, hence the factor of 100.",
        )


def _cost(runs: Runs) -> Iterator[Claim]:
    seconds = runs.tables["study1"].groupby("n")["cpu_seconds"].mean()
    seconds = seconds.clip(lower=1e-4)  # a coarse clock can read 0
    exponent = np.polyfit(np.log(seconds.index), np.log(seconds), 1)[0]
    ours = f"grows as N^{exponent:.2f}, from N = {seconds.index[0]:,} to {seconds.index[-1]:,}"
    judged = verdict(exponent <= STEEPEST_QUADRATIC)
    yield Claim(
        Topic.RECOVERY,
        "Section 3.3",
        "MaxBalanceCore takes O(N²) time",
        f"The slope of log time against log N is at most {STEEPEST_QUADRATIC}.",
        [runs.row("study1", "the networks of Figure 5", "at most N²", ours, judged)],
        "Our early exit saves a factor of at most 100, which changes no order. Planted networks"
        " need not be the worst case, and memory is not measured.",
    )


def _scaling(runs: Runs) -> Iterator[Claim]:
    table, rows = runs.tables["scaling"], []
    sizes = table.groupby(["regime", "n"])["heuristic"].mean()
    curves = experiments.normalised_ratios(table)
    for (regime, _), panel in curves.groupby(["regime", "panel"], sort=False):
        upper, law = panel["mean"].iloc[len(panel) // 2 :], PREDICTED_LAWS[regime]
        misfit = misfits(sizes[regime].loc[panel["n"]])
        ours = (
            f"{upper.min():.2f} to {upper.max():.2f}; {against_best_rival(misfit, law)};"
            f" unnormalised {panel['ratio'].mean():.2f}"
        )
        judged = verdict(upper.between(0.9, 1.1).all() and misfit.index[0] == law)
        case = f"{regime}, N up to {panel['n'].max():,}"
        rows.append(runs.row("scaling", case, f"near 1, for {law}", ours, judged))
    yield Claim(
        Topic.SCALING,
        "Figure 7",
        "The heuristic's size over the prediction, normalised by its own mean, settles near 1",
        "It is within 10% of 1 over the larger half of the panel's N, and over the whole panel the"
        f" predicted law fits best of these: {NAMED_LAWS}. The misfit is the standard deviation"
        " of log(size / law).",
        rows,
        "Normalising makes any flat curve settle at 1, so this tests growth and not the constant."
        " No finite range can tell apart laws that are much closer than these.",
    )
