"""One frozen result, from which every paper is drawn."""
