"""Files in and out: a package for each."""
