"""Compiled optimisation methods with honest stop reasons."""
