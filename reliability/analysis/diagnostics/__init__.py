"""What diagnostic readings say of each node."""
