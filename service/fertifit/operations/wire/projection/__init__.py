"""The women, scenarios, regions, costs and results of the two projections, to and from the wire."""
