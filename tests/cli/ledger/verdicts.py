"""Looking up the verdicts of a list of claims."""


def verdicts(claims, words):
    """The verdicts, by case, of the one claim whose place and statement hold these words."""
    (claim,) = (claim for claim in claims if words in f"{claim.place} {claim.statement}")
    return {row.case: row.verdict for row in claim.rows}


def rows_that_never_reach(wanted, ledgers):
    """The rows that lack one of the `wanted` verdicts in all these ledgers together."""
    seen = {}
    for claims in ledgers:
        for claim in claims:
            for row in claim.rows:
                seen.setdefault((claim.place, claim.statement, row.case), set()).add(row.verdict)
    assert seen
    return [row for row, reached in seen.items() if not reached >= set(wanted)]
