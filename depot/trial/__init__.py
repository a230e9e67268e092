"""The plan against the regulation, on the depot's own vehicles."""
