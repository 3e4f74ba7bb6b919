"""What a meeting costs at a time and room, and who is in its way."""
