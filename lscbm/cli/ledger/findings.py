"""What the paper concludes from the Chinese market, judged on its own method."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from statistics import median

from ... import china, markets
from ...module import Module
from .claims import Claim, Topic, listed, verdict
from .years import Years, market_row

STANDS_OUT = 2  # times the median year's size
LITTLE_KEPT = 0.25  # of a module's members
AS_A_RULE = 0.75  # of the years
# Table 3's names that belong to other companies than its codes. The comparison is model-labelled.
MISNAMED = {
    "601798": "Harbin Electric",
    "300074": "Huatest Testing",
    "300442": "Runhe Software",
    "830964": "Aisino",
    "301028": "Sinoma Science & Technology",
}


def finding_claims(years: Years) -> list[Claim]:
    parts = (_swelling, _rotation, _industries, _representatives, _hedges, _explanation)
    return [claim for part in parts for claim in part(years)]


@cache
def _shipped_sectors() -> dict[str, str]:
    results = (china.load_results(year) for year in china.YEARS)
    return {code: sector for result in results for code, sector in result["sectors"].items()}


def _sectors(module: Module) -> Counter[str]:
    """The members in each sector; empty unless most members have a shipped label."""
    sectors = _shipped_sectors()
    counts = Counter(sectors[code] for code in module if code in sectors)
    return counts if counts.total() > module.size / 2 else Counter()


def _leaders(counts: Counter[str]) -> set[str]:
    return {name for name, count in counts.items() if count == max(counts.values())}


def _swelling(years: Years) -> Iterator[Claim]:
    sizes = {number: year.heuristic.size for number, year in years.items()}
    usual = median(sizes.values())
    cases = [
        (2015, "surges in the crash", sizes[2015] >= STANDS_OUT * usual > 0),
        (2021, "contracts in a fragmented market", STANDS_OUT * sizes[2021] <= usual > 0),
    ]
    rows = []
    for number, paper, holds in cases:
        ours = f"{sizes[number]} stocks, against a median of {usual:g}"
        rows.append(market_row(number, paper, ours, verdict(holds), years.values()))
    yield Claim(
        Topic.SWELLING,
        "Abstract",
        "The module swells under stress, and shrinks when the market fragments",
        "In the two years that the paper's conclusion names, the size is at least twice the median"
        " year's, and at most half of it.",
        rows,
    )


def _rotation(years: Years) -> Iterator[Claim]:
    rows, lasting, new_sector = [], [], []
    pairs = list(pairwise(years))
    for before, after in pairs:
        pair = years[before], years[after]
        common = len({*pair[0].heuristic} & {*pair[1].heuristic})
        smaller = min(year.heuristic.size for year in pair)
        if common > LITTLE_KEPT * smaller:
            lasting.append(f"{before} and {after} share {common} of {smaller}")
        if before >= 2021:
            case, ours = f"{before} and {after}", f"{common} in common"
            judged = verdict(smaller and not common, common)
            rows.append(market_row(case, "no stock in common", ours, judged, pair))
        old, new = (_leaders(_sectors(year.heuristic)) for year in pair)
        if old and new:
            new_sector.append(old.isdisjoint(new))

    renewed = len(pairs) - len(lasting)
    ours = "; ".join([f"true of {renewed} of the {len(pairs)} pairs", *lasting])
    judged = verdict(renewed >= AS_A_RULE * len(pairs))
    rows.append(market_row("all years", "almost no stability", ours, judged, years.values()))
    changes, stays = new_sector.count(True), new_sector.count(False)
    ours = f"a new commonest sector in {changes} of {len(new_sector)} pairs"
    judged = verdict(changes > len(pairs) / 2, stays > len(pairs) / 2)
    rows.append(market_row("sectors", "rotate annually", ours, judged, years.values()))
    yield Claim(
        Topic.ROTATION,
        "Figure 8",
        "The members change from one year to the next",
        "The pairs of years that the paper names share no stock. Three in four consecutive modules"
        " share at most a quarter of the smaller one. The commonest sector changes in most pairs.",
        rows,
        "The paper's Table 3 itself repeats an industry in 2014, 2017 and 2020, so we read its"
        " words as a rule that has exceptions.",
    )


def _industries(years: Years) -> Iterator[Claim]:
    paper, rows = china.paper_table(), []
    for number, year in years.items():
        named, size = paper.at[number, "sector"], year.heuristic.size
        counts = _sectors(year.heuristic)
        ours = f"{counts[named]} of {size} in that sector" if counts else "too few have a label"
        rival, most = max(counts.items(), key=lambda item: item[1], default=(named, 0))
        if most > counts[named]:
            ours += f", {most} in {rival}"
        stored = china.load_results(number)["modules"]["heuristic"]
        if list(year.heuristic) == stored["members"]:  # industries are shipped only as its counts
            industries = Counter(stored["industries"])
            top = listed(sorted(_leaders(industries)))
            ours += f"; commonest industry, with {max(industries.values())}: {top}"
        judged = verdict(counts[named] > size / 2, counts and most >= 2 * counts[named])
        theirs = f"{paper.at[number, 'industry']} ({named})"
        rows.append(market_row(number, theirs, ours, judged, [year]))
    yield Claim(
        Topic.INDUSTRIES,
        "Table 3",
        "The dominant industry",
        "Reproduced if the paper's sector holds more than half of the members. Differs if another"
        " sector holds at least twice as many.",
        rows,
        "Our sectors are model-labelled from Tushare's classes, and are not the paper's GICS. In a"
        " mixed module the choice of labels decides which comes first.",
    )


def _representatives(years: Years) -> Iterator[Claim]:
    wanted = china.paper_table()["representatives"].explode()
    absent = [f"{code} ({n})" for n, code in wanted.items() if code not in years[n].heuristic]
    ours = f"{len(wanted) - len(absent)} found" + (f"; not {listed(absent)}" if absent else "")
    names = markets.load_stocks("china", MISNAMED)["name"]
    misnamed = "; ".join(f"{code} is {names[code]}, not {name}" for code, name in MISNAMED.items())
    paper = f"{len(wanted)} stocks"
    yield Claim(
        Topic.INDUSTRIES,
        "Table 3",
        "The representative stocks",
        "Each code is a member of its year's module.",
        [market_row("all years", paper, ours, verdict(not absent), years.values())],
        f"Some of the table's names do not fit their codes: {misnamed}. That is a model-labelled"
        " comparison with the companies' Chinese names, so it has no verdict.",
    )


def _hedges(years: Years) -> Iterator[Claim]:
    opposed = [number for number, year in years.items() if year.heuristic.factions[1]]
    ours = f"years with a negative edge: {listed(opposed)}"
    yield Claim(
        Topic.HEDGES,
        "Figure 8",
        "Every edge in every module is positive, so none holds a hedge",
        "The module has no second faction in any year.",
        [market_row("all years", "no negative edge", ours, verdict(not opposed), years.values())],
    )


def _explanation(years: Years) -> Iterator[Claim]:
    figures = [year.figures for year in years.values()]
    lopsided = sum(year["strong_pos"] > 10 * year["strong_neg"] for year in figures)
    dense = sum(year["strong_pos"] > 0.5 for year in figures)
    strong, significant = ([year[name] for year in figures] for name in ("strong_pos", "xi_pos"))
    density = (
        f"α is {min(strong):.3%} to {max(strong):.1%},"
        f" where ξ+ is {min(significant):.0%} to {max(significant):.0%}"
    )
    count = len(figures)
    cases = [
        ("signs", "α is far above β", f"in {lopsided} of {count} years", lopsided > count / 2),
        ("density", "α is large, like ξ+", density, dense > count / 2),
    ]
    yield Claim(
        Topic.EXPLANATION,
        "Section 4.2",
        "Theorem 2 helps to explain why the modules are all-positive",
        "α and β are the shares of pairs with a positive and a negative edge as strong as σ, as the"
        " paper's section 3.2 defines them. In most years α is over ten times β, and over half.",
        [
            market_row(case, paper, ours, verdict(holds), years.values())
            for case, paper, ours, holds in cases
        ],
        "The paper offers the theorem as a lens, not as a model of the market. The theorem needs α"
        " near 1, and ξ+ counts weak edges too. The conclusion needs no theorem: without strong"
        " negative edges no module can have one, as the paper also says.",
    )
