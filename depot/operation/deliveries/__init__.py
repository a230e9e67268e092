"""What the depot sends out: webhooks, from an outbox in the database, and the morning digest by mail."""
