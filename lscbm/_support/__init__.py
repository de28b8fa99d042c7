"""Plumbing that knows nothing of the method: argument checks, files, progress, compiling."""
