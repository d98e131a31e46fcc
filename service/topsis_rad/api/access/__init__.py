"""Who is calling, and the audit trail: a package for each."""
