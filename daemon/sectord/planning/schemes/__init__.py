"""Opening schemes: planning and scoring in a centre's own terms."""
