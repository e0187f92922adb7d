"""Schedules on the way in, and results on the way out, both as columns."""
