"""Draws figures from a Sketchlab results folder. It knows the results format and nothing else."""
