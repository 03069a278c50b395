"""The one loop under every deterministic smooth method: its state, its stopping test and its Python side."""
