"""Constraints h(x) = 0 and g(x) ≤ 0: reading them, evaluating them in kernels, and judging a point."""

from optlab.constraints.formulas import variables_of

__all__ = ["variables_of"]
