"""Getting numbers by running generated code."""
