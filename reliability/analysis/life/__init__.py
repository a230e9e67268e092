"""From the logs to lives, and from lives to each equipment type's law and repair quality."""
