"""Missing prices: which values and days are real, what would keep more stocks, and correlations."""
