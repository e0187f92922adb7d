"""The verdict of /compare: which curve, how sure, and whether there is an early hump."""
