"""Births in future years, and the completed fertility of unfinished cohorts."""
