"""A ledger of the paper's checkable claims, each with a verdict computed by a stated criterion."""
