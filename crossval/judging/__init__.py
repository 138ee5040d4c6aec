"""From answers to verdicts: certification, judgement, reasons and shrinking."""
