"""Lives and wear priors learned from the plant's own records."""
