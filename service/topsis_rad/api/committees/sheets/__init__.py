"""What one evaluator has to rate."""
