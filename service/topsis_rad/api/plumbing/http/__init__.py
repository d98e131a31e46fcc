"""What HTTP asks of every route: conditional requests, a path prefix and CORS."""
