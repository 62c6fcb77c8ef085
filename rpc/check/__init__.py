"""Generated code against a direct count."""
