"""What the supervisor says: how it is written, whether it can hold, and what it adds up to."""
