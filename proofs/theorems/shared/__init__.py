"""Settings and arguments that several derivations have in common."""
