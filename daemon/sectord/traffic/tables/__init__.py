"""Each format of traffic file, taken apart into columns whose cells are still as they were written."""
