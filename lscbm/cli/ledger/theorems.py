"""The paper's theorems (its section 3.2) and the steps of their proofs (its appendix)."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ... import theory
from .claims import Claim, Topic, listed, verdict, within
from .formulas import ALPHA, BETA, FIXED_CHANCES, NODES_PER_B, POWERS, RISK, edge_chances
from .growth import NAMED_LAWS, against_best_rival, misfits
from .runs import Runs, formula_row

CASES = {regime: f"α = {alpha}, β = {beta}" for regime, (alpha, beta) in FIXED_CHANCES.items()}
GENERAL = CASES["general"]
NEAR, FAR = POWERS[0], POWERS[-1]
NEARLY_ALWAYS = 0.99
DENSE_CONSTANT = 2  # for b >= e^2, Theorem 2's proof bounds the size by this times N log b / b
PROOF_CONSTANT = 8  # the proof of Theorem 3 bounds the size by any larger multiple of k
LEMMAS_REACH = 7.9  # Lemmas 2 and 3 promise modules up to this multiple of k
LARGEST_DRIFT = 0.2  # a factor of log log N moves a ratio by half between the two ends of POWERS
APPENDIX = "the course's appendix on the proofs"


def theorem_claims(runs: Runs) -> list[Claim]:
    parts = (_lemma_1, _general, _dense, _negative, _ties, _lemmas_2_and_3, _variance)
    return [claim for part in parts for claim in part(runs)]


def _lemma_1(runs: Runs) -> Iterator[Claim]:
    counts = runs.tables["triangles"].groupby("n")["modules"]
    empty = counts.agg(lambda modules: (modules == 0).mean())
    n, mean = int(empty.index[-1]), counts.mean().iloc[-1]
    ours = f"{empty.iloc[0]:.0%} at N = {empty.index[0]}, {empty[n]:.0%} at {n}"
    bound = runs.tables["exact_triangles"]["no_module"].max()
    pairs = f"the {len(CASES)} pairs of α and β tried for Theorem 1"
    yield Claim(
        Topic.PROOFS,
        "Lemma 1",
        "The chance that there is no module tends to 0",
        "It is at most 1%: at the largest N simulated, and by Chebyshev's bound at N = 10^6.",
        [
            runs.row("triangles", GENERAL, "tends to 0", ours, verdict(empty[n] <= RISK)),
            formula_row(pairs, "tends to 0", f"at most {bound:.0e}", verdict(bound <= RISK)),
        ],
    )
    splits = sum(math.comb(3, k) * ALPHA**3 * (BETA / ALPHA) ** (k * (3 - k)) for k in range(4))
    rows = []
    for place, chance in (("Lemma 1", ALPHA**3 + 3 * ALPHA * BETA**2), ("Theorem 1", splits)):
        expected = math.comb(n, 3) * chance
        judged = verdict(within(mean, expected, 0.05))
        rows.append(runs.row("triangles", place, f"{expected:,.0f}", f"{mean:,.0f}", judged))
    yield Claim(
        Topic.PROOFS,
        "Proofs",
        f"The expected number of modules of three nodes, in G({n}, {ALPHA}, {BETA})",
        "The simulated mean is within 5% of the proof's formula.",
        rows,
        "Theorem 1's proof counts both (A, B) and (B, A). That factor of 2 changes no limit.",
    )


def _general(runs: Runs) -> Iterator[Claim]:
    rows = []
    for regime, case in CASES.items():
        sizes = runs.exact("exact_sizes", regime)
        predicted = np.log(sizes["n"]) / theory.decay_rate(*FIXED_CHANCES[regime])
        low, high = sizes["floor"] / predicted, sizes["ceiling"] / predicted
        gap = np.maximum(abs(low - 1), abs(high - 1))
        ours = listed(f"{low[power]:.2f} to {high[power]:.2f} at 10^{power}" for power in POWERS)
        judged = verdict(gap[FAR] <= 0.1 and gap[FAR] < 0.9 * gap[NEAR])
        rows.append(formula_row(case, "tends to 1", ours, judged))
    means = runs.optima("general").groupby("n")["optimum"].mean()
    n = int(means.index[-1])
    yield Claim(
        Topic.SIZES,
        "Theorem 1",
        "The mean size is asymptotically log N / λ",
        "Markov's and Chebyshev's inequalities bracket the largest size, each with a risk of 1%."
        f" Over log N / λ, the bracket is within 10% of 1 at N = 10^{FAR}, and at least a tenth"
        f" nearer than at 10^{NEAR}.",
        rows,
        "The terms that the theorem drops shrink only like log log N / log N, so no simulation"
        f" comes near the limit: at N = {n} the mean optimum is"
        f" {means[n] / theory.predicted_size('general', n):.2f} of the prediction. The paper"
        " takes the floor from Theorem 4, which fails where α is much smaller than β. Counting only"
        " cliques, or only modules with equal factions, gives that floor for every α and β;"
        f" see {APPENDIX}.",
    )


def _dense(runs: Runs) -> Iterator[Claim]:
    table, case = runs.optima("dense"), f"b = {theory.DENSE_B}"
    means = table.groupby("n")["optimum"].mean()
    n, misfit = int(means.index[-1]), misfits(means)
    paper = f"of order {theory.predicted_size('dense', n) / n:.3f} N"
    ours = f"{means[n] / n:.3f} N at N = {n:,}; {against_best_rival(misfit, 'N')}"
    yield Claim(
        Topic.SIZES,
        "Theorem 2",
        "The mean size is of order N log b / b",
        f"A multiple of N fits the mean optimum best, of these laws: {NAMED_LAWS}. The misfit is"
        " the standard deviation of log(size / law) over the N simulated.",
        [runs.row("optima", case, paper, ours, verdict(misfit.index[0] == "N"))],
        "The theorem claims the order, not the constant, which by Karp and Sipser's limit for"
        f" independent sets is {theory.dense_share(theory.DENSE_B):.3f}. Only the paper's b is"
        " simulated.",
    )
    ceilings = runs.tables["exact_dense"].set_index("b")["ceiling_share"]
    multiples = ceilings * ceilings.index / np.log(ceilings.index)
    ours = listed(f"{multiple:.2f} times at b = {b:,}" for b, multiple in multiples.items())
    judged = verdict(multiples.between(1, DENSE_CONSTANT).all())
    yield Claim(
        Topic.SIZES,
        "Theorem 2",
        "The size falls as log b / b when b grows",
        f"At N = {NODES_PER_B:,} b, Markov's ceiling is between 1 and {DENSE_CONSTANT} times"
        " N log b / b, which are the proof's floor and ceiling for b above e².",
        [formula_row("larger b", f"1 to {DENSE_CONSTANT} times", f"at most {ours}", judged)],
        f"A greedy search reaches that floor for every b; see {APPENDIX}. As b nears 1 the formula"
        " tends to 0 and the size does not, but the paper lets its constant depend on b.",
    )
    largest = table[table["n"] == n]
    positive = largest["all_positive"].mean()
    ours = f"{positive:.0%} of {len(largest)} graphs at N = {n:,}"
    yield Claim(
        Topic.SIZES,
        "Theorem 2",
        "The largest module is all-positive",
        "In 99% of the graphs at the largest N, no largest module counted has two factions.",
        [runs.row("optima", case, "tends to 100%", ours, verdict(positive >= NEARLY_ALWAYS))],
        "Only the paper's b is simulated. Its argument for large modules holds for every b.",
    )


def _ceilings_over_k(runs: Runs, regime: str) -> pd.Series:
    """The ceiling on the size over Theorem 3's k = log N / |log α|, by power of ten."""
    ceilings = runs.exact("exact_sizes", regime)["ceiling"]
    alphas = [edge_chances(regime, 10**power)[0] for power in POWERS]
    return ceilings * -np.log(alphas) / np.log(10.0 ** np.array(POWERS))


def _negative(runs: Runs) -> Iterator[Claim]:
    rows = []
    cases = {
        "negative": "α = 1/√N",
        "slowly_negative": "α = 1/log N",
        "quickly_negative": "α = 1/N",
    }
    for regime, case in cases.items():
        means = runs.optima(regime).groupby("n")["optimum"].mean()
        simulated = means / [theory.predicted_size(regime, n) for n in means.index]
        exact = _ceilings_over_k(runs, regime)
        ours = "ceiling " + listed(f"{ratio:.1f} k at 10^{power}" for power, ratio in exact.items())
        change = exact[FAR] / exact[NEAR]
        outgrows = max([*simulated, *exact]) > PROOF_CONSTANT or change > 1 + LARGEST_DRIFT
        judged = verdict(not outgrows and change >= 1 - LARGEST_DRIFT, outgrows)
        paper = "a bounded multiple of k"
        if simulated.empty:
            rows.append(formula_row(case, paper, ours, judged))
        else:
            ours = f"{simulated.iloc[-1]:.1f} k at N = {simulated.index[-1]:,}; {ours}"
            rows.append(runs.row("optima", case, paper, ours, judged, exact=True))
    yield Claim(
        Topic.SIZES,
        "Theorem 3",
        "The mean size is at most of order log N / |log α|",
        "With k = log N / |log α|: the mean optimum and Markov's ceiling stay within the proof's"
        f" {PROOF_CONSTANT} k, and the ceiling over k changes by at most {LARGEST_DRIFT:.0%} from"
        f" N = 10^{NEAR} to 10^{FAR}. Not decidable if it falls by more: a size that lags behind k"
        " obeys the bound without testing its order.",
        rows,
        "At the paper's α = 1/√N, k is the constant 2, so there a constant size is the prediction."
        " That α is outside the condition of the theorem's second part, which 1/log N meets.",
    )


def _ties(runs: Runs) -> Iterator[Claim]:
    for place, regime, case, treatment in (
        ("Theorem 1", "general", GENERAL, "explains"),
        ("Theorem 2", "dense", f"b = {theory.DENSE_B}", "explains, and repairs for every b"),
        ("Theorem 3", "slowly_negative", "α = 1/log N", "explains"),
    ):
        table = runs.optima(regime)
        upper = table[table["n"] >= table["n"].drop_duplicates().median()]
        share = (upper["largest_modules"] > 1).mean()
        ours = f"{share:.0%} of {len(upper):,} graphs with N from {upper['n'].min()} up"
        criterion = (
            "Reproduced if 99% of the graphs in the larger half of the N simulated have a tie."
            " Differs if under half have"
        )
        bounds = runs.exact("exact_uniqueness", regime)["no_tie"]
        exact = not bounds.empty
        if exact:
            ours += f"; lower bound on the chance of no tie: {bounds.min():.2f}"
            criterion += (
                ", or if the chance of no tie is at least 0.1, by an exact bound, at some N near"
                f" each of {listed(f'10^{power}' for power in POWERS)}"
            )
        often_unique = exact and bounds.min() >= 0.1
        judged = verdict(share >= NEARLY_ALWAYS and not often_unique, often_unique or share < 0.5)
        note = f"The paper's proof of this part has a gap, which {APPENDIX} {treatment}."
        if often_unique:
            note = (
                "Ties are usual. But the chance of a unique module does not fade at the N where a"
                " new size begins to appear, which is evidence against the limit, short of a"
                f" proof. {note}"
            )
        rows = [runs.row("optima", case, "tends to 100%", ours, judged, exact)]
        statement = "There are several largest modules"
        yield Claim(Topic.TIES, place, statement, f"{criterion}.", rows, note)


def _lemmas_2_and_3(runs: Runs) -> Iterator[Claim]:
    ceilings = _ceilings_over_k(runs, "slowly_negative")
    ours = "at most " + listed(f"{ratio:.1f} k at 10^{power}" for power, ratio in ceilings.items())
    judged = verdict(ceilings[FAR] >= 0.9 * LEMMAS_REACH)
    yield Claim(
        Topic.PROOFS,
        "Lemmas 2 and 3",
        f"Modules of every size up to {LEMMAS_REACH} k exist, with k = log N / |log α|",
        f"At N = 10^{FAR}, Markov's ceiling on the size is at least nine tenths of that.",
        [formula_row("α = 1/log N", f"up to {LEMMAS_REACH} k", ours, judged)],
        f"The ceiling tends to 4 k; see {APPENDIX}. The lemmas serve only Theorem 3's claim on"
        " ties, not its claim on size.",
    )


def _variance(runs: Runs) -> Iterator[Claim]:
    counts = runs.tables["variance"].groupby(["n", "s"])["modules"]
    simulated = counts.var() / counts.mean() ** 2
    gaps = simulated / [theory.relative_variance(n, s, ALPHA, BETA) for n, s in simulated.index]
    ours = listed(f"{value:.2g} at N = {n}" for (n, _), value in simulated.items())
    judged = verdict(gaps.between(0.5, 2).all() and simulated.iloc[-1] < simulated.iloc[0] / 2)
    rows = [runs.row("variance", f"{GENERAL}, ε = 0.7", "tends to 0", ours, judged, exact=True)]
    for _, table in runs.tables["exact_variances"].groupby(["regime", "epsilon"], sort=False):
        case = f"{CASES[table['regime'].iloc[0]]}, ε = {table['epsilon'].iloc[0]}"
        exact = table.set_index("power")["log10_variance"]
        ours = listed(f"10^{value:.0f} at N = 10^{power}" for power, value in exact.items())
        halves = (exact.diff().iloc[1:] < -math.log10(2)).all()
        falls = halves and exact.iloc[-1] < math.log10(RISK)
        means = table["log10_mean"]
        if not falls:
            ours += f"; E[Z_s] goes from 10^{means.iloc[0]:.0f} to 10^{means.iloc[-1]:.0f}"
        rows.append(formula_row(case, "tends to 0", ours, verdict(falls, means.min() > 0)))
    yield Claim(
        Topic.PROOFS,
        "Theorem 4",
        "Var(Z_s) / E[Z_s]² tends to 0 for s = (1 − ε) log N / λ",
        "Simulated, it more than halves and is within a factor 2 of the exact formula at each N."
        " By that formula alone, it more than halves at each step, to below 0.01. Differs if it"
        " does not, although more than one module is expected at each N.",
        rows,
        "The theorem is stated for every α, β and ε. It holds for α ≥ β > 0, which includes the"
        " paper's simulations, once two steps of its proof are repaired. It is false where α is"
        " much smaller than β and ε is small: rare graphs with one oversized faction then hold"
        " enough modules to dominate the variance. Theorem 1's size, which it serves, stands by"
        f" another argument. All three arguments are in {APPENDIX}.",
    )
