"""Alembic's entry point. The store hands in a connection that is already in a transaction, under a lock."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], render_as_batch=True)
context.run_migrations()
