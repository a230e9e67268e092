"""From a `History` to results. Nothing here reads the database."""
