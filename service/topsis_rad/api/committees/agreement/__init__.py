"""What the marks and profiles of several people come to."""
