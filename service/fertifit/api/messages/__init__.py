"""The parts of a request as they arrive, and the formats in which an answer leaves."""
