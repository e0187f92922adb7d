"""The media types of answers."""

JSON = "application/json"
CSV = "text/csv"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
TABLES = "application/vnd.fertifit.tables+json"
HTML = "text/html"
SVG = "image/svg+xml"
# Those of a result, by the value of `format` that asks for each.
FORMATS = {"csv": CSV, "json": JSON, "xlsx": XLSX, "tables": TABLES, "html": HTML}
