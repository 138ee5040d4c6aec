"""Describe the solvers under test: where their code is, what question they answer, and what they may be asked."""
