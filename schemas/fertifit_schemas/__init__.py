"""The wire contract of fertifit: one module a family of routes."""
