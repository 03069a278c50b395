"""Showing derivations: as Unicode text, as LaTeX, and in notebooks. Nothing here bears on a verdict."""
