"""Missing prices: which days count as trading days, and correlations on the days in common."""
