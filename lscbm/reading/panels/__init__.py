"""Last stage: joining the records of all files into one clean table of days by stocks."""
