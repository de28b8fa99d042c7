"""Further questions that repeat the search: across thresholds, through time, between modules."""
