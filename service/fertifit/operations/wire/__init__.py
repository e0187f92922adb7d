"""Conversion between the wire's objects and the core's, and the wording of faults."""
