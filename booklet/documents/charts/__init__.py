"""Charts, made with matplotlib and drawn onto the page as vectors."""
