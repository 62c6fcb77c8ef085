"""Conjectures that fit the first terms of a series."""
