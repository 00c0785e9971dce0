"""Users' files in, a checked `Vessel` out. Nothing here knows about stability."""
