"""First stage: from paths to grids of text."""
