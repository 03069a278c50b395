"""Objectives: formulas, callables, quadratics, losses on data and a gallery of test problems."""
