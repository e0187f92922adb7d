"""The command of any operation, and the three others."""
