"""The loading sheet's arithmetic, and the full check. Nothing here knows about pages."""
