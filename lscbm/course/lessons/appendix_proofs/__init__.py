"""The appendix on the proofs."""
