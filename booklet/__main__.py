"""`python -m booklet`, for when the command is not on the path."""

from booklet.cli import main

main(prog_name="booklet")
