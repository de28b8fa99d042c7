"""The compiled inner loops of the search, on bitsets. Only `lscbm.search` imports them."""
