"""Results as text, JSON, LaTeX, pictures and the input of other systems."""
