"""The API's shared parts, and its routes for the register and its history."""
