"""What real schedules look like, and what that says about a schedule at hand."""
