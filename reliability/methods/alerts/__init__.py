"""Which fault codes foretell which failures, and how far ahead."""
