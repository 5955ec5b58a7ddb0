"""What sectors cannot carry: episodes of overload, and the measures that a flow manager takes about them."""
