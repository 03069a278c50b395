"""Saddle problems and monotone operators, by the extragradient method."""
