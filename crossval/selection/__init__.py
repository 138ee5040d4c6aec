"""Describe the solvers under test: where their code is, what question they answer, and which instances they may get."""
