"""Printing a Plan as Python or C. The templates hold the code."""
