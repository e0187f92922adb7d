"""The blocks of each kind of result. `reports.results` chooses among them."""
