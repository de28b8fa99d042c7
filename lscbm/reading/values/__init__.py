"""Second stage: what text and numbers stand for, such as dates, codes, prices or returns."""
