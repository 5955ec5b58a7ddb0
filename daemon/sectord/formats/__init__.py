"""What is the same whatever a file holds: packing, encodings, JSON, XML, workbooks, cells and time zones."""
