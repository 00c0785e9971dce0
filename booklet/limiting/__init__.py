"""The limiting KG, its bands, and its GM and moment forms. Nothing here knows about pages."""
