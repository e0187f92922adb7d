"""The public functions, with their typed keywords, and the wrapper that they share."""
