"""Import in the browser: upload, columns, words, preview, load."""
