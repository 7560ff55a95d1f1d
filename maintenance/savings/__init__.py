"""What the plan saves, by simulation."""
