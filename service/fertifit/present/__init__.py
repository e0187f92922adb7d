"""JSON, CSV, workbooks, text and charts, all from a Result."""
