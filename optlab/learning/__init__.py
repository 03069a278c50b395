"""What the stochastic and proximal methods share: one compiled loop, sampling, schedules and verdicts."""
