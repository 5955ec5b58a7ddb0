"""One window on its whole block graph: proofs, and strict plans."""
