"""What each notebook needs, in a folder of the notebook's name: checks, solutions, figures."""
