"""One function a route: a request goes in, the core is called, a response comes out."""
