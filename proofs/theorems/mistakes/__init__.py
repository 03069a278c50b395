"""Claims that students meet, each with an exactly checked counterexample."""
