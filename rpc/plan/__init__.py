"""Choosing how to evaluate a family. Both back ends print the resulting Plan."""
