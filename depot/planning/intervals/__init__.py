"""How often each node is inspected, when a wearing part is replaced, and what that buys."""
