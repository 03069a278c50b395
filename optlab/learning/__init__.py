"""What the stochastic and proximal methods share: one compiled loop, sampling, step schedules and verdicts."""
