"""Closed solids, and what lies under a water surface. Nothing here knows about ships."""
