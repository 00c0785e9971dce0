"""booklet.pdf: the master's part first, then the full data."""
