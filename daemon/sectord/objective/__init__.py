"""What the search minimizes: the ranks and prices, and the sample of traffic that they are counted on."""
