"""Files that already hold a network: matrices, lists of edges and graph formats."""
