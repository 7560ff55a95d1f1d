"""The studies' own views of shells, chippers, diffusers and bearings."""
