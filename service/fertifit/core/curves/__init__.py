"""The curves: one small file a family, and `registry` to list them."""
