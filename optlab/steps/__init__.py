"""Step rules and line searches."""
