"""Life laws, P(L), and what repeated repairs do to them."""
