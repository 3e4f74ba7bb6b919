"""Text files as bytes, lines, integers, XML or TOML, whatever they are about."""
