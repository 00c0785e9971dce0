"""A hull given as the tables of an existing stability book."""
