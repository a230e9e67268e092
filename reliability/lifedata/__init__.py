"""What the pages and `depot fit` share: reading a sheet of lives, and putting a fit into words."""
