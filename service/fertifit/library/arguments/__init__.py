"""From Python's own forms of data to the fields of a request."""
